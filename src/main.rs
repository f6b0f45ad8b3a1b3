//! The `amoebot-lab` program.

fn main() -> std::process::ExitCode {
    amoebot_lab::cli::main()
}
