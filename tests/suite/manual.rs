//! The manual's examples of failures are read from its pages and run.

use amoebot_lab::{observe::Algorithm, protocol::Flaw};
use clap::ValueEnum;

use crate::program::Folder;

/// Each row's command and check, in the table whose last column is "Fails".
fn examples(page: &str) -> Vec<(&str, &str)> {
    let table = page.lines().skip_while(|line| !line.ends_with("| Fails |"));
    let rows = table.take_while(|line| line.starts_with('|')).skip(2);
    rows.map(|row| {
        let code: Vec<_> = row.split('`').skip(1).step_by(2).collect();
        (
            *code.iter().find(|span| span.contains(" --")).expect(row),
            code[code.len() - 1],
        )
    })
    .collect()
}

fn insist_on_failures(examples: &[(&str, &str)]) {
    let folder = Folder::new();
    for (line, check) in examples {
        let outcome = folder.run(line, 1);
        assert!(
            (outcome.out + &outcome.err).contains(&format!("{check} failed at step")),
            "{line}"
        );
    }
}

#[test]
fn each_flaw_has_a_command_that_finds_it() {
    let examples = examples(include_str!("../../docs/checking.md"));
    for &flaw in Flaw::value_variants() {
        // The three formations are one protocol.
        let names = Algorithm::ALL_NAMES
            .iter()
            .filter(|name| !["form-hexagon", "form-triangle"].contains(name));
        for &name in names.filter(|name| Algorithm::named(name, Some(flaw)).is_ok()) {
            let protocol = if name == Algorithm::NAMES[0] {
                ""
            } else {
                name
            };
            let flags = format!("{protocol} --flaw {}", flaw.name());
            assert!(
                examples.iter().any(|(line, _)| line.contains(&flags)),
                "{flags}"
            );
        }
    }
    insist_on_failures(&examples);
}

#[test]
fn each_way_to_break_a_rival_breaks_it() {
    let examples = examples(include_str!("../../docs/moving.md"));
    assert!(examples.len() >= 3);
    insist_on_failures(&examples);
}
