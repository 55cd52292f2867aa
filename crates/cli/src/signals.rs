//! Cleaning up when a signal ends the process.

// Neither std nor signal-hook can tell whether a signal is ignored, or hold up an abort, without it.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::sync::{Arc, OnceLock, mpsc};
use std::time::Duration;
use std::{io, mem, ptr, thread};

use signal_hook::consts::{
    SIGABRT, SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ,
};
use signal_hook::iterator::Signals;
use signal_hook::low_level;

use crate::terminal::progress;

/// What terminals, schedulers and limits end a process with. Rust aborts when memory runs out.
const FATAL: [c_int; 9] = [
    SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2, SIGABRT,
];

/// Makes a file size limit an ordinary write error.
pub(crate) fn survive_file_size_limit() {
    // Any handler will do, so nobody looks at the flag.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
}

/// Has the temporary files deleted before a signal ends the process.
pub(crate) fn clean_up_on_signals() -> io::Result<()> {
    static INSTALLED: OnceLock<io::Result<()>> = OnceLock::new();
    let installed = INSTALLED.get_or_init(install).as_ref().copied();
    installed.map_err(|error| {
        io::Error::other(format!(
            "cannot start the thread that watches for signals: {error}"
        ))
    })
}

/// A signal that was inherited as ignored, as under `nohup` or after `&` in a script, stays so.
fn install() -> io::Result<()> {
    let mut signals = Signals::new::<_, c_int>([])?;
    let handle = signals.handle();
    // The thread comes first: a signal that is caught with nobody to act on it would be lost.
    small_thread().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            let _held = deltapack_files::delete_temporaries();
            // An abort may be for lack of memory, which a new thread would need.
            if signal != SIGABRT {
                erase_progress();
            }
            let _ = low_level::emulate_default_handler(signal);
        }
    })?;
    for signal in FATAL.into_iter().filter(|&signal| !is_ignored(signal)) {
        handle.add_signal(signal)?;
    }
    // An abort goes on as soon as its handlers return, so this one gives the thread above its time.
    // SAFETY: the handler only calls `nanosleep`, which touches no state that a signal could interrupt.
    unsafe { low_level::register(SIGABRT, || thread::sleep(Duration::from_secs(5))) }?;
    Ok(())
}

fn small_thread() -> thread::Builder {
    thread::Builder::new().stack_size(128 << 10)
}

/// Gives up soon: the bar waits for whoever is printing, and that may be stuck on a full pipe.
fn erase_progress() {
    let (running, finished) = mpsc::channel::<()>();
    let _ = small_thread().spawn(move || {
        let _running = running;
        progress::clear();
    });
    let _ = finished.recv_timeout(Duration::from_millis(100));
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut current: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}
