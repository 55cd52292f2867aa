//! Setting the process up for a command.

use deltapack_files::Owner;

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
