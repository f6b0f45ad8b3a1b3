//! `corners`, which is built in and yet a protocol file.

use std::sync::LazyLock;

use crate::{
    language::{self, shipped},
    observe::Algorithm,
    protocol::FlawKind,
};

const EARLY_CORNER: FlawKind = FlawKind {
    name: "early-corner",
    meaning: "A peak becomes a corner as soon as a probe has turned once round, and not twice",
};
/// What that flaw changes in the file.
const MISTAKE: [&str; 2] = ["const TWO_TURNS = 12;", "const TWO_TURNS = 6;"];

pub(super) fn algorithm(name: &'static str) -> Algorithm {
    let text = shipped::text(name).expect("it is shipped under this name");
    let load = move |text: &str| language::load(name, text).expect("the tests run it");
    let (sound, flawed) = (
        load(text),
        LazyLock::new(move || load(&text.replace(MISTAKE[0], MISTAKE[1]))),
    );
    let mut description = (*sound.description).clone();
    // So it is saved by its name, and Edit a copy opens its text.
    description.file = None;
    description.flaws = vec![EARLY_CORNER];
    description.candidate = Some("corner");
    sound.with_twin(description, move || flawed.clone())
}
