//! TeX in the strings of our own files.

use super::{error, notes};
use crate::program::Folder;

fn scene(description: &str) -> String {
    format!("(description: \"{description}\", particles: [])")
}

#[test]
fn tex_that_is_no_escape_is_an_error_with_a_hint() {
    for command in [r"\Theta", r"\xi", r"\underline", r"\(", r"\le"] {
        let error = error(scene(&format!(r"A \\ b\n {command} n \\")));
        assert!(
            error.starts_with(&format!("file:1:25: `{command}`")),
            "{error}"
        );
        assert!(
            error.contains(r"Write `\\`") && error.contains("TeX is not typeset"),
            "{error}"
        );
    }
}

#[test]
fn tex_that_is_an_escape_is_warned_of() {
    for (text, command) in [
        (r"If $a \neq b$", r"`\neq`"),
        (r"n\times m", r"`\times`"),
        (r"Let $\nu$ be", r"`\nu`"),
        (r"a \to b", r"`\to`"),
        (r"So: \textbf{no}", r"`\textbf`"),
        (r"\rho", r"`\rho`"),
    ] {
        let notes = notes(&scene(text));
        assert!(
            notes.contains(command) && notes.contains("TeX is not typeset"),
            "{text}: {notes}"
        );
    }
}

#[test]
fn a_line_break_that_is_meant_is_not_warned_of() {
    for text in [
        r"One.\nTwo.",
        r"One,\nequal to two",
        r"It is v. \nu is next.",
        r"two\ne.g. these",
        r"a \\neq b",
        r"a\tb",
    ] {
        assert_eq!(notes(&scene(text)), "", "{text}");
    }
    assert_eq!(
        notes("// \\neq\n(description: r\"a \\neq b\", particles: [])"),
        ""
    );
}

#[test]
fn a_lesson_with_tex_plays_with_a_warning() {
    let lesson = r#"(version: 2, title: "TeX",
        stops: [(run: (scene: "pair"), text: "If $a \neq b$, it costs $n \times m$.")])"#;
    let folder = Folder::new();
    let err = folder.feed("info -", lesson, 0).err;
    assert!(
        err.contains(r"line 2, the start of `\neq`, `\times` is read as a line break"),
        "{err}"
    );
    assert!(
        !folder
            .feed("info -", &lesson.replace('\\', r"\\"), 0)
            .err
            .contains("TeX")
    );
    assert!(
        folder
            .feed("info -", &lesson.replace("neq", "Theta"), 2)
            .err
            .contains("TeX is not typeset")
    );
}
