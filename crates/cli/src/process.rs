//! Setting the process up for a command.

use std::num::NonZero;

use deltapack_files::{Error, Owner};

pub(crate) fn take_over() {
    #[cfg(unix)]
    crate::signals::survive_file_size_limit();
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    crate::heap::keep_freed_memory();
    deltapack_files::take_over(Owner {
        #[cfg(unix)]
        before_temporary: crate::signals::clean_up_on_signals,
        #[cfg(not(unix))]
        before_temporary: || Ok(()),
        before_parallel_files: || {
            #[cfg(all(target_os = "linux", target_env = "gnu"))]
            crate::heap::return_large_blocks();
        },
    });
}

/// Starts `count` threads, or one for each core.
pub(crate) fn start_threads(
    count: Option<NonZero<u16>>,
    has_many_files: bool,
) -> Result<(), Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count.map_or(0, |it| it.get().into()));
    let pool = match count {
        Some(NonZero::<u16>::MIN) => pool.use_current_thread(),
        _ => pool,
    };
    (pool.build_global()).map_err(|error| Error::Threads(std::io::Error::other(error)))?;
    if has_many_files && rayon::current_num_threads() == 1 {
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        crate::heap::start_on_huge_pages();
    }
    Ok(())
}
