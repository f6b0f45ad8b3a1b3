//! Colours by their meaning. Each means one thing, on the canvas, in the panels and in exports.

use serde::{Deserialize, Serialize};

/// Dark on light, or light on dark.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum,
)]
pub(crate) enum Theme {
    #[default]
    Light,
    Dark,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Ink {
    Paper,
    Panel,
    /// The ground of rows and fields on a panel.
    Well,
    Border,
    Lattice,
    Text,
    Faint,
    Particle,
    Grey,
    LightBlue,
    DarkBlue,
    /// An edge whose colour is hidden.
    Plain,
    /// Behind a dark-blue edge that is in use.
    Halo,
    Leader,
    /// On a leader, which is gold in both themes.
    OnLeader,
    OnMessage,
    /// What the user has chosen.
    Accent,
    AccentSoft,
    AccentWash,
    /// What the last step touched.
    Highlight,
    Alarm,
    Success,
    Obstacle,
    Boundary,
    /// A component, by its number.
    Tint(u8),
    /// A kind of message, by its letter.
    Message(u8),
}

pub(super) const TINT_COUNT: usize = 7;
/// Pale, so that the three edge colours stay the strongest thing in sight. No two are equally light,
/// so that they stay apart without their hues.
const TINTS: [[u32; 2]; TINT_COUNT] = [
    [0xF9E9BC, 0x594D2B],
    [0xDDF9E0, 0x092915],
    [0xE7B8C0, 0x3F2C34],
    [0xE7C9F2, 0x323658],
    [0xCCCFA1, 0x292D04],
    [0xF5D5BF, 0x573731],
    [0xC4E9ED, 0x1D4D52],
];
/// Each is dark enough for a white letter, which is what tells them apart if the hues do not.
const MESSAGES: [u32; 8] = [
    0xD9480F, 0x0B7A66, 0xB0238C, 0x2B7A2B, 0x8A5A14, 0x7A4BB0, 0x65707F, 0xC2183C,
];

impl Ink {
    pub(crate) fn tint(number: usize) -> Self {
        Self::Tint((number % TINT_COUNT) as u8)
    }

    /// One of eight strong colours, for a protocol to give a meaning to.
    pub(crate) fn hue(number: usize) -> Self {
        Self::Message((number % MESSAGES.len()) as u8)
    }

    /// Kinds that travel together get hues far apart.
    pub(crate) fn message(letter: char) -> Self {
        let known = ["LW", "SE", "?M", "TG", "RC", "H", "+", "J"]
            .iter()
            .position(|letters| letters.contains(letter));
        Self::Message(known.unwrap_or(letter as usize % MESSAGES.len()) as u8)
    }

    /// Its name, and its light and dark values.
    fn entry(self) -> (&'static str, [u32; 2]) {
        match self {
            Self::Paper => ("paper", [0xFCFCFD, 0x12151C]),
            Self::Panel => ("panel", [0xFFFFFF, 0x1A1E27]),
            Self::Well => ("well", [0xF2F4F8, 0x252A36]),
            Self::Border => ("border", [0xD5D9E2, 0x3A4152]),
            Self::Lattice => ("lattice", [0xE9ECF1, 0x20252F]),
            Self::Text => ("text", [0x1C2333, 0xECEFF5]),
            Self::Faint => ("faint", [0x5F6A80, 0xA3ACBF]),
            Self::Particle => ("particle", [0x1C2333, 0xECEFF5]),
            Self::Grey => ("greyedge", [0x7C8491, 0x99A1AE]),
            Self::LightBlue => ("lightblueedge", [0x1FB4EA, 0x86E3FF]),
            Self::DarkBlue => ("darkblueedge", [0x1531C8, 0x3F63FF]),
            Self::Plain => ("plainedge", [0xB9834A, 0xC99A66]),
            Self::Halo => ("halo", [0xB4C1FB, 0x2B3878]),
            Self::Leader => ("leader", [0xF5B417, 0xF5B417]),
            Self::OnLeader => ("onleader", [0x1C2333, 0x1C2333]),
            Self::OnMessage => ("onmessage", [0xFFFFFF, 0xFFFFFF]),
            Self::Accent => ("accent", [0x6D3BD4, 0xB79BFF]),
            Self::AccentSoft => ("accentsoft", [0xD3C2F8, 0x54418F]),
            Self::AccentWash => ("accentwash", [0xF0EAFD, 0x2C2546]),
            Self::Highlight => ("highlight", [0xFFE98A, 0x6B5A14]),
            Self::Alarm => ("alarm", [0xC62828, 0xFF7B72]),
            Self::Success => ("success", [0x1B7A43, 0x62D394]),
            Self::Obstacle => ("obstacle", [0xBFB5A8, 0x5A5248]),
            Self::Boundary => ("boundary", [0x0B7A66, 0x4FD1B5]),
            Self::Tint(number) => ("tint", TINTS[usize::from(number)]),
            Self::Message(number) => ("message", [MESSAGES[usize::from(number)]; 2]),
        }
    }

    pub(crate) fn name(self) -> String {
        match self {
            Self::Tint(number) | Self::Message(number) => format!("{}{number}", self.entry().0),
            _ => self.entry().0.into(),
        }
    }

    /// As 0xRRGGBB.
    pub(crate) fn rgb(self, theme: Theme) -> u32 {
        self.entry().1[theme as usize]
    }
}
