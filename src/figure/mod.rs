//! One moment as a list of shapes. The canvas and every exporter draw the same list.

pub(crate) mod afar;
mod caption;
pub(crate) mod card;
mod causes;
pub(crate) mod diagram;
mod edges;
pub(crate) mod export;
mod ink;
mod item;
pub(crate) mod legend;
mod lettering;
mod look;
mod messages;
mod moment;
mod movement;
mod notes;
mod particles;
mod paths;
mod picture;
pub(crate) mod plot;
mod room;
mod seats;
mod spotlight;
mod tints;
pub(crate) mod typefaces;

pub(crate) use caption::Caption;
pub(crate) use edges::{edge_style, explain_edge};
pub(crate) use ink::{Ink, Theme};
pub(crate) use item::{Item, Layer, Name};
pub(crate) use look::{Look, Overlay, Overlays};
pub(crate) use messages::envelope;
use moment::ROW_HEIGHT;
pub(crate) use moment::{Frame, Subject};
pub(crate) use notes::{Note, Notes, Target};
pub(crate) use particles::{RADIUS, body, turning};
pub(crate) use picture::{Anchor, Face, Form, Mark, Picture, Style, Symbol};
