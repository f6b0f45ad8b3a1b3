//! The text that is being typed, so that it can outlast a reload.

use egui::{
    Context, Id, TextEdit, Ui,
    text::{CCursor, CCursorRange},
    text_edit::TextEditOutput,
};
use serde::{Deserialize, Serialize};

use super::form::{FINGER, is_handheld};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Typing {
    /// By its name.
    pub(crate) field: String,
    text: String,
}

/// Typing that waits for its field to be on show.
#[derive(Clone)]
struct Waiting(Typing);

#[cfg(any(test, target_family = "wasm"))]
impl Typing {
    pub(crate) fn now(context: &Context) -> Option<Self> {
        let (id, typing) = context
            .data(|data| data.get_temp::<(Id, Self)>(Id::NULL))
            .unzip();
        waiting(context).or(typing.filter(|_| context.memory(egui::Memory::focused) == id))
    }

    pub(crate) fn resume(self, context: &Context) {
        context.data_mut(|data| data.insert_temp(Id::NULL, Waiting(self)));
    }
}

pub(crate) fn waiting(context: &Context) -> Option<Typing> {
    context
        .data(|data| data.get_temp(Id::NULL))
        .map(|Waiting(typing)| typing)
}

pub(crate) fn stop_waiting(context: &Context) {
    context.data_mut(|data| data.remove::<Waiting>(Id::NULL));
}

/// Shows a text field under a name. Says too whether typing has just been taken up in it.
pub(crate) fn edit(
    ui: &mut Ui,
    (id, name): (Id, &str),
    text: &mut String,
    make: impl FnOnce(&mut String) -> TextEdit,
) -> (TextEditOutput, bool) {
    let waits = waiting(ui.ctx())
        .filter(|typing| typing.field == name)
        .map(|typing| *text = typing.text)
        .is_some();
    // A dialog or a list is first laid out unseen, and a page that has just loaded may not have the
    // keys yet.
    let resumes =
        waits && ui.is_enabled() && !ui.is_sizing_pass() && ui.input(|input| input.focused);
    if resumes {
        stop_waiting(ui.ctx());
        ui.memory_mut(|memory| memory.request_focus(id));
        let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
        state
            .cursor
            .set_char_range(Some(CCursorRange::one(CCursor::new(text.chars().count()))));
        state.store(ui.ctx(), id);
    }
    let mut field = make(text).id(id);
    if is_handheld(ui.ctx()) {
        field = field.min_size(egui::Vec2::splat(FINGER));
    }
    let output = field.show(ui);
    output
        .response
        .widget_info(|| egui::WidgetInfo::labeled(egui::WidgetType::TextEdit, true, name));
    if ui.memory(|memory| memory.has_focus(id)) {
        ui.data_mut(|data| {
            data.insert_temp(
                Id::NULL,
                (
                    id,
                    Typing {
                        field: name.into(),
                        text: text.clone(),
                    },
                ),
            )
        });
    }
    (output, resumes)
}
