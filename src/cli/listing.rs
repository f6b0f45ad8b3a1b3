//! `protocols`.

use serde_json::json;

use super::{Outcome, console, protocols};
use crate::{language::shipped, observe::Algorithm, protocol::Variant, study::compare::WHOSE};

#[derive(clap::Args)]
pub(super) struct Protocols {
    /// Print this one as a file to edit
    name: Option<String>,
    /// Print the list as JSON
    #[arg(long, conflicts_with = "name")]
    json: bool,
}

/// Its text as a protocol file, if it has one.
fn text(algorithm: &Algorithm) -> Option<&str> {
    algorithm
        .description
        .file
        .as_ref()
        .map(|file| &*file.text)
        .or_else(|| shipped::text(algorithm.name()))
}

impl Protocols {
    pub(super) fn execute(self) -> Outcome {
        let built_in = protocols::own()
            .iter()
            .cloned()
            .chain(Algorithm::built_in());
        let all: Vec<_> = built_in
            .chain(shipped::examples().filter_map(shipped::find))
            .collect();
        if let Some(name) = &self.name {
            let algorithm = protocols::find(name, &Variant::default())?;
            let files: Vec<_> = all
                .iter()
                .filter(|one| text(one).is_some())
                .map(Algorithm::name)
                .collect();
            let error = || {
                format!(
                    "{name} is written in Rust, and has no file. These have one: {}",
                    files.join(", ")
                )
            };
            console::print(text(&algorithm).ok_or_else(error)?)?;
        } else if self.json {
            let entry = |one: &Algorithm| {
                json!({
                    "protocol": one.name(),
                    "source": one.description.source,
                    "assumptions": one.description.needs(),
                    "has_file": text(one).is_some(),
                })
            };
            console::print_json(&json!({ "protocols": Vec::from_iter(all.iter().map(entry)) }))?;
        } else {
            let row = |one: &Algorithm| {
                let needs =
                    Some(one.description.needs().join(", ")).filter(|needs| !needs.is_empty());
                let file = if text(one).is_some() {
                    "; has a file"
                } else {
                    ""
                };
                (
                    one.name(),
                    format!("assumes {}{file}", needs.as_deref().unwrap_or("nothing")),
                )
            };
            console::print_table(&Vec::from_iter(all.iter().map(row)))?;
            console::print(&format!("\n{WHOSE}\n"))?;
        }
        Ok(true)
    }
}
