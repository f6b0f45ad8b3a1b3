//! The commands. Results go to standard output, progress and messages to standard error.

mod choices;
mod compare;
mod console;
mod convert;
mod diff;
mod explore;
mod export;
mod findings;
mod input;
mod lessons;
mod linked;
mod listing;
mod mark;
mod output;
mod protocols;
mod report;
mod run;
mod scenes;
mod step;
mod stop;
mod subject;
mod sweep;
mod trace;
mod until;
mod verify;

use std::{path::PathBuf, process::ExitCode};

use clap::{CommandFactory, Parser, Subcommand};

use self::protocols::ProtocolChoice;
use crate::{files::Reading, observe::Algorithm};

/// Leader election in the Amoebot model of programmable matter.
///
/// With no command it opens the window. A SCENE is a file in any supported format, or the name of
/// a built-in scene such as figure-1.
#[derive(Parser)]
#[command(
    name = "amoebot-lab",
    version,
    args_conflicts_with_subcommands = true,
    max_term_width = 100
)]
#[command(
    after_help = "Exit status: 0 when all is well, 1 when a check failed or a limit ended the \
         work, 2 for bad input."
)]
#[command(mut_arg("layout", |flag| flag.requires("open")), mut_arg("contract", |flag| flag.requires("open")))]
struct Arguments {
    /// A scene, a saved run, a lesson, a protocol file, a task or a link to open in the window
    #[arg(value_name = "SCENE, RUN or LESSON")]
    open: Option<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// Run a scene to silence, and report
    Run(run::Run),
    /// Run a saved run again, and report
    Replay(run::Replay),
    /// Write out a run, one line for each activation
    Trace(trace::Trace),
    /// Find the first decision in which two runs, or two branches, differ
    Diff(diff::Diff),
    /// Count a scene's particles, edges, holes and components, play a lesson's stops, or show a task
    Info(scenes::Info),
    /// Read any supported format, and write the one that the name promises
    Convert(convert::Convert),
    /// Make a seeded shape
    Generate(scenes::Generate),
    /// Draw a moment as SVG, PDF, PNG or TikZ, or a range of them as a GIF or numbered frames
    Export(export::Export),
    /// Check a protocol on every small shape, or on a swarm of larger ones
    Verify(verify::Verify),
    /// Check every schedule of one small scene
    Explore(explore::Explore),
    /// Run every election on one scene, and set them side by side
    Compare(compare::Compare),
    /// Measure cost against size
    ///
    /// Phases are spans of time: the grey election lasts until the last grey leader, and trees
    /// until the last tree. What a faster component does meanwhile counts towards that span.
    Sweep(sweep::Sweep),
    /// List the protocols, or print one as a file to edit
    Protocols(listing::Protocols),
    /// Mark the protocol files that a class has handed in for a task
    Mark(mark::Mark),
    /// What `mark` runs for each hand-in
    #[command(hide = true)]
    MarkOne,
}

/// Whether all is well; an error is bad input.
type Outcome = Result<bool, Box<dyn std::error::Error>>;

/// The whole program: reads the command line, does what it says, and gives the exit status.
pub fn main() -> ExitCode {
    main_with([])
}

/// The whole program, with protocols of your own. The first is the default of every command and of
/// the window.
pub fn main_with(protocols: impl IntoIterator<Item = Algorithm>) -> ExitCode {
    protocols::adopt(protocols);
    let Arguments {
        open,
        reading,
        command,
    } = match Arguments::try_parse().map_err(|error| misspelt_command().unwrap_or(error)) {
        Ok(arguments) => arguments,
        // clap quotes what was typed as it is.
        Err(error)
            if std::env::args_os()
                .any(|word| word.to_string_lossy().contains(char::is_control)) =>
        {
            console::say(error.render().to_string().trim_end());
            return ExitCode::from(2);
        }
        Err(error) => error.exit(),
    };
    let outcome = match command {
        None => window(open, reading),
        Some(Command::Run(command)) => command.execute(),
        Some(Command::Replay(command)) => command.execute(),
        Some(Command::Trace(command)) => command.execute(),
        Some(Command::Diff(command)) => command.execute(),
        Some(Command::Info(command)) => command.execute(),
        Some(Command::Convert(command)) => command.execute(),
        Some(Command::Generate(command)) => command.execute(),
        Some(Command::Export(command)) => command.execute(),
        Some(Command::Verify(command)) => command.execute(),
        Some(Command::Explore(command)) => command.execute(),
        Some(Command::Compare(command)) => command.execute(),
        Some(Command::Sweep(command)) => command.execute(),
        Some(Command::Protocols(command)) => command.execute(),
        Some(Command::Mark(command)) => command.execute(),
        Some(Command::MarkOne) => mark::answer_request(),
    };
    ExitCode::from(outcome.map_or_else(
        |error| {
            console::say(format!("error: {error}"));
            2
        },
        |is_well| u8::from(!is_well),
    ))
}

/// A first word that is no command is taken for a file to open, and so clap would blame the second.
fn misspelt_command() -> Option<clap::Error> {
    let (mut words, mut program) = (std::env::args_os().skip(1), Arguments::command());
    let (first, second) = (words.next()?.into_string().ok()?, words.next()?);
    if first.starts_with('-')
        || ["--layout", "--contract"]
            .iter()
            .any(|flag| second.to_string_lossy().starts_with(flag))
        || first == "help"
        || program.find_subcommand(&first).is_some()
    {
        return None;
    }
    let remedy = crate::files::suggestion(
        &first,
        program
            .get_subcommands()
            .filter(|command| !command.is_hide_set())
            .map(clap::Command::get_name),
    );
    Some(program.error(
        clap::error::ErrorKind::InvalidSubcommand,
        format!("there is no command `{first}`. {remedy}"),
    ))
}

#[cfg(feature = "gui")]
fn window(open: Option<PathBuf>, reading: Reading) -> Outcome {
    let opening = open.map(|path| {
        Ok::<_, crate::files::FileError>((
            crate::opened::Opened::find_argument(&path, reading, protocols::own())?,
            path,
        ))
    });
    crate::app::launch(opening.transpose()?, protocols::own())?;
    Ok(true)
}

#[cfg(not(feature = "gui"))]
fn window(_: Option<PathBuf>, _: Reading) -> Outcome {
    Err(
        "this build has no window. Build it with the default features, or see --help for \
         the commands"
            .into(),
    )
}
