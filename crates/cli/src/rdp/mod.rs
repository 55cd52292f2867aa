//! `deltapack rdp`.

pub(crate) fn run(_command: &crate::args::Rdp) -> anyhow::Result<crate::Status> {
    anyhow::bail!("not supported")
}
