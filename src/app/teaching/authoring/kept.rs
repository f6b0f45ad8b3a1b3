//! The lesson that is being built, as it outlasts a reload.

use serde::{Deserialize, Serialize};

use super::{Authoring, form::Form};
use crate::{
    app::ui::dialog::Dialog,
    files::{FileError, Source},
    lesson::Draft,
};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct KeptDraft {
    text: String,
    is_saved: bool,
    /// The stop that the form has open, if it is on show.
    open: Option<usize>,
}

impl Authoring {
    pub(crate) fn keep(&self, dialog: &Dialog) -> Option<KeptDraft> {
        let (is_saved, open) = (
            self.draft == self.kept,
            dialog.peek::<Form>().map(|form| form.open),
        );
        (self.draft != Draft::default()).then(|| KeptDraft {
            text: self.draft.to_ron(),
            is_saved,
            open,
        })
    }

    pub(crate) fn resume(
        &mut self,
        kept: &KeptDraft,
        dialog: &mut Dialog,
    ) -> Result<(), FileError> {
        self.draft = Draft::read_unchecked(&Source::decode("The lesson", kept.text.as_bytes())?)?;
        if kept.is_saved {
            self.kept = self.draft.clone();
        }
        if let Some(open) = kept.open {
            dialog.open(Form::at(open));
        }
        Ok(())
    }

    pub(crate) fn draft(&self) -> &Draft {
        &self.draft
    }
}
