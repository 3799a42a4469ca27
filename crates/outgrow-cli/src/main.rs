//! The `outgrow` command.

fn main() -> std::process::ExitCode {
    outgrow_cli::run(std::env::args_os()).into()
}
