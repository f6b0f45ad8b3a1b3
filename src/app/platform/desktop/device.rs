//! Asking a desktop about itself.

use std::process::Command;

use crate::{app::platform::Device, system::System};

impl Device {
    pub(crate) fn of_user() -> Self {
        let ask = |words: &[&str]| {
            let output = Command::new(words[0]).args(&words[1..]).output().ok()?;
            String::from_utf8(output.stdout).ok()
        };
        Self {
            system: System::NATIVE,
            is_touched: false,
            wants_less_motion: wants_less_motion(System::NATIVE, ask),
        }
    }
}

/// Each system comes with a program that prints the setting. `ask` runs it.
fn wants_less_motion(system: System, ask: impl Fn(&[&str]) -> Option<String>) -> bool {
    let (question, yes): (&[_], _) = match system {
        System::Linux => (
            &[
                "gsettings",
                "get",
                "org.gnome.desktop.interface",
                "enable-animations",
            ],
            "false",
        ),
        System::Mac => (
            &[
                "defaults",
                "read",
                "com.apple.universalaccess",
                "reduceMotion",
            ],
            "1",
        ),
        System::Windows => (
            &[
                "reg",
                "query",
                r"HKCU\Control Panel\Desktop\WindowMetrics",
                "/v",
                "MinAnimate",
            ],
            "0",
        ),
    };
    ask(question).is_some_and(|answer| answer.split_whitespace().last() == Some(yes))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_systems_answer_is_understood() {
        let registry = |value| {
            format!(
                "\r\nHKEY_CURRENT_USER\\Control Panel\r\n    MinAnimate    REG_SZ    {value}\r\n\r\n"
            )
        };
        for (system, less, usual) in [
            (System::Linux, "false\n".to_owned(), "true\n".to_owned()),
            (System::Mac, "1\n".into(), "0\n".into()),
            (System::Windows, registry(0), registry(1)),
        ] {
            let wishes = [Some(less), Some(usual), None]
                .map(|answer| wants_less_motion(system, |_| answer.clone()));
            assert_eq!(wishes, [true, false, false], "{system:?}");
        }
    }
}
