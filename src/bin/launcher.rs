//! Opens the window on Windows with no console beside it.
//!
//! There a program either has a console, which the commands need, or has none. So this second one
//! starts `amoebot-lab` from its own folder, and hides the console.

#![windows_subsystem = "windows"]

use std::{
    env, fs, io,
    process::{Command, ExitCode, Output},
};

fn run() -> io::Result<Output> {
    let name = format!("amoebot-lab{}", env::consts::EXE_SUFFIX);
    let mut program = Command::new(env::current_exe()?.with_file_name(name));
    #[cfg(windows)]
    {
        const CREATE_NO_WINDOW: u32 = 0x0800_0000;
        std::os::windows::process::CommandExt::creation_flags(&mut program, CREATE_NO_WINDOW);
    }
    program.args(env::args_os().skip(1)).output()
}

fn main() -> ExitCode {
    let complaint = match run() {
        Ok(output) if output.status.success() => return ExitCode::SUCCESS,
        Ok(output) => output.stderr,
        Err(error) => format!("amoebot-lab cannot be started: {error}\nUnpack the whole ZIP file, and start it from there.\n").into(),
    };
    // With no console, Notepad shows it.
    let path = env::temp_dir().join("amoebot-lab-error.txt");
    if fs::write(&path, complaint).is_ok() && cfg!(windows) {
        let _ = Command::new("notepad").arg(path).status();
    }
    ExitCode::FAILURE
}
