//! The `slpn` program.

use std::process::ExitCode;

fn main() -> ExitCode {
    slpn_native::cli::run(std::env::args_os().skip(1).collect(), None).into()
}
