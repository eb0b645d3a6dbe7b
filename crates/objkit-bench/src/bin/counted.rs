//! The rows that count the heap. Counting slows every allocation, so no race runs here.

#[global_allocator]
static ALLOCATOR: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn main() -> anyhow::Result<()> {
    objkit_bench::run_counted()
}
