//! The commands that describe this program to a shell and to `man`.

use std::path::PathBuf;

use clap::Subcommand;
use clap_complete::Shell;

use super::report::Report;
use super::session::{Failure, Result};

#[derive(Subcommand)]
pub enum Command {
    /// Print the script that lets a shell complete commands and options
    #[command(
        after_help = "Examples:\n  slpn completions bash > ~/.local/share/bash-completion/completions/slpn\n  \
        slpn completions fish > ~/.config/fish/completions/slpn.fish"
    )]
    Completions {
        /// The shell
        #[arg(ignore_case = true)]
        shell: Shell,
    },
    /// Write the manual pages, one for the program and one for each command
    #[command(after_help = "Example:\n  slpn manual ~/.local/share/man/man1")]
    Manual {
        /// The folder to write them to
        folder: PathBuf,
    },
}

impl Command {
    pub fn run(&self, mut grammar: clap::Command) -> Result<Report> {
        let mut report = Report::only_warnings(&[]);
        match self {
            Self::Completions { shell } => {
                // Writing to standard output directly would panic if that is closed early.
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut grammar, "slpn", &mut script);
                report.text = String::from_utf8_lossy(&script).into_owned();
            }
            Self::Manual { folder } => std::fs::create_dir_all(folder)
                .and_then(|()| clap_mangen::generate_to(grammar, folder))
                .map_err(|error| Failure::Folder(folder.clone(), error))?,
        }
        Ok(report)
    }
}
