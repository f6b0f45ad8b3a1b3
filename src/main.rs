//! The `amoebot-lab` program.

#[cfg(not(target_family = "wasm"))]
fn main() -> std::process::ExitCode {
    amoebot_lab::cli::main()
}

#[cfg(target_family = "wasm")]
fn main() {
    amoebot_lab::app::browse();
}
