//! The `outgrow` command.

fn main() -> std::process::ExitCode {
    // Once glibc has freed a block of this size, it keeps smaller ones for the next step instead of
    // fetching new pages: see the dynamic threshold in mallopt(3).
    let mut block = Vec::<u8>::new();
    drop(std::hint::black_box((
        block.try_reserve_exact(31 << 20),
        block,
    )));
    outgrow_cli::run(std::env::args_os()).into()
}
