//! What the command does about signals, where the system has them, and about a panic.

/// Makes errors of two signals that would end the command without a word.
pub(crate) fn report_limits() {
    #[cfg(unix)]
    {
        let always = std::sync::Arc::new(std::sync::atomic::AtomicBool::new(true));
        // Rust aborts when an allocation fails, after saying so. To a script, that is one more error.
        _ = signal_hook::flag::register_conditional_shutdown(libc::SIGABRT, 2, always.clone());
        // With a handler, a write past the limit on file size fails as any other does.
        _ = signal_hook::flag::register(libc::SIGXFSZ, always);
    }
}

/// A release build does not unwind, so no destructor would remove the temporary files of a save.
pub(crate) fn clean_up_after_panic() {
    const STATUS_OF_A_PANIC: i32 = 101;
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        report(panic);
        objkit::format::abandon_writes(|| std::process::exit(STATUS_OF_A_PANIC));
    }));
}

/// From now on, Ctrl-C leaves no temporary file, and no half of a write.
pub(crate) fn clean_up_when_stopped() {
    #[cfg(unix)]
    {
        static STARTED: std::sync::Once = std::sync::Once::new();
        STARTED.call_once(|| {
            let stops = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP]
                .into_iter()
                .filter(|it| !is_ignored(*it));
            // The thread comes first, since a signal that nobody waits for would be lost.
            let (sender, receiver) = std::sync::mpsc::channel::<signal_hook::iterator::Signals>();
            let wait = move || {
                if let Some(signal) = receiver.recv().ok().and_then(|mut all| all.forever().next())
                {
                    objkit::format::abandon_writes(|| {
                        _ = signal_hook::low_level::emulate_default_handler(signal);
                    });
                }
            };
            if std::thread::Builder::new().stack_size(1 << 16).spawn(wait).is_ok() {
                _ = signal_hook::iterator::Signals::new(stops).map(|signals| sender.send(signals));
            }
        });
    }
}

/// As under `nohup`. Where that cannot be known, a hangup is left alone.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    mask.map_or(signal == libc::SIGHUP, |mask| mask >> (signal - 1) & 1 == 1)
}
