//! The entry point of the benchmarks. It keeps the system allocator, as most programs do.

fn main() -> anyhow::Result<()> {
    objkit_bench::run_timed()
}
