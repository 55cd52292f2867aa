//! The X3D family.

use std::error::Error;
use std::io::Write;

use anyhow::{Result, bail};

use super::{Family, Report};
use crate::args::Writing;
use crate::files::Input;
use crate::format::{FileType, Format};

pub(crate) struct X3d;

impl Family for X3d {
    fn name(&self) -> &'static str {
        "X3D"
    }

    fn sniff(&self, _head: &[u8]) -> Option<Format> {
        None
    }

    fn limit_flag(&self, _error: &(dyn Error + 'static)) -> Option<&'static str> {
        None
    }

    fn convert(
        &self,
        _input: &mut Input,
        _to: FileType,
        _writing: &Writing,
        _out: &mut (dyn Write + Send),
    ) -> Result<()> {
        bail!("not supported")
    }

    fn check(&self, _input: &mut Input) -> Result<String> {
        bail!("not supported")
    }

    fn inspect(&self, _input: &mut Input, _preview: Option<&mut dyn Write>) -> Result<Report> {
        bail!("not supported")
    }

    fn diff(&self, _a: &mut Input, _b: &mut Input, _tolerance: f64) -> Result<Vec<String>> {
        bail!("not supported")
    }
}
