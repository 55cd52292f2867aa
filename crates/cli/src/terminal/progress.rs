//! A progress bar that appears on a terminal once the work has taken a while.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::sync::{LazyLock, mpsc};
use std::thread;
use std::time::Duration;

use deltapack_files::traffic::{READ, WRITTEN};
use indicatif::{HumanBytes, ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);

static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

/// Runs `print` with the bar out of its way.
pub(super) fn suspend<T>(print: impl FnOnce() -> T) -> T {
    BAR.suspend(print)
}

pub(crate) fn clear() {
    BAR.finish_and_clear();
}

/// Runs `work`, which reads `inputs`, under the bar.
pub(crate) fn during<T>(inputs: &[impl AsRef<Path> + Sync], work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() {
        return work();
    }
    let (running, finished) = mpsc::channel::<()>();
    thread::scope(|scope| {
        // If no thread is to be had, the work goes on without a bar.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            let waited = |time| finished.recv_timeout(time) == Err(mpsc::RecvTimeoutError::Timeout);
            if waited(DELAY) {
                show(inputs);
                while waited(REFRESH) {
                    refresh();
                }
                clear();
            }
        });
        let _running = running;
        work()
    })
}

fn show(inputs: &[impl AsRef<Path>]) {
    let sizes = inputs
        .iter()
        .filter_map(|path| path.as_ref().metadata().ok());
    let total: u64 = sizes.map(|metadata| metadata.len()).sum();
    let template = match total {
        0 => "{spinner} {elapsed} {bytes} read{msg}",
        _ => "{spinner} {elapsed} {bar:24} {bytes} of {total_bytes} read{msg}",
    };
    BAR.set_style(ProgressStyle::with_template(template).expect("the template is well-formed"));
    BAR.set_length(total);
    BAR.set_draw_target(ProgressDrawTarget::stderr());
}

fn refresh() {
    BAR.set_position(READ.get());
    match WRITTEN.get() {
        0 => BAR.tick(),
        written => BAR.set_message(format!(", {} written", HumanBytes(written))),
    }
}
