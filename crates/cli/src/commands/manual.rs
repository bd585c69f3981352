//! `completions` and `man-pages`, both made from the definitions of the commands.

use std::{
    fs,
    io::{Write, stdout},
    path::Path,
};

use clap::CommandFactory;
use clap_complete::Shell;

use crate::{
    arguments::Arguments,
    exit::{Ended, Exit},
};

pub(crate) fn completions(shell: Shell) -> Ended {
    // By way of memory, since the generator panics if its output is closed.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "mcdata", &mut script);
    stdout().write_all(&script)?;
    Ok(Exit::Done)
}

pub(crate) fn pages(folder: &Path) -> Ended {
    fs::create_dir_all(folder)?;
    clap_mangen::generate_to(Arguments::command(), folder)?;
    Ok(Exit::Done)
}
