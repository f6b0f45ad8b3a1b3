//! Choosing a file, with a dialog that needs no service of the desktop.

use std::path::Path;

use egui_file_dialog::{DialogState, FileDialog, FileDialogConfig};

use super::Dialog;
use crate::app::{
    Lab,
    lab::{Purpose, Request},
};

const ID: &str = "file dialog";

impl Purpose {
    fn extension(&self) -> &'static str {
        match self {
            Self::Export(options) => options.extension(),
            _ => "ron",
        }
    }
}

impl Dialog {
    pub(in crate::app) fn file(purpose: Purpose, folder: Option<&Path>, scene_name: &str) -> Self {
        let words = scene_name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
        let stem: String = words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(60).collect();
        let (title, suffix) = match purpose {
            Purpose::Open | Purpose::OpenBeside => ("Open a scene, a run or a lesson", ""),
            Purpose::SaveScene => ("Save the scene", ""),
            Purpose::SaveRun => ("Save the run", "-run"),
            Purpose::Export(_) => ("Export", ""),
        };
        let name = format!("{}{suffix}.{}", if stem.is_empty() { "scene" } else { &stem }, purpose.extension());
        let mut dialog = FileDialog::with_config(plain_config()).title(title).default_file_name(&name);
        dialog = dialog.id(ID).default_size([720.0, 460.0]).anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]);
        if let Some(folder) = folder.filter(|folder| folder.is_dir()) {
            dialog = dialog.initial_directory(folder.to_owned());
        }
        if matches!(purpose, Purpose::Open | Purpose::OpenBeside) {
            dialog.pick_file()
        } else {
            dialog.save_file()
        }
        Self::File(purpose, Box::new(dialog))
    }
}

/// The dialog's own icons are emoji, which the embedded typeface does not have.
fn plain_config() -> FileDialogConfig {
    let mut config = FileDialogConfig {
        show_pinned_folders: false,
        show_devices: false,
        show_removable_devices: false,
        ..Default::default()
    };
    for (icon, plain) in [
        (&mut config.default_file_icon, "·"),
        (&mut config.default_folder_icon, "▶"),
        (&mut config.parent_directory_icon, "↑"),
        (&mut config.back_icon, "←"),
        (&mut config.forward_icon, "→"),
        (&mut config.menu_icon, "…"),
        (&mut config.search_icon, "Find"),
        (&mut config.path_edit_icon, "/"),
    ] {
        *icon = plain.into();
    }
    let labels = &mut config.labels;
    for label in [
        &mut labels.reload,
        &mut labels.working_directory,
        &mut labels.select_all,
        &mut labels.home_dir,
        &mut labels.desktop_dir,
        &mut labels.documents_dir,
        &mut labels.downloads_dir,
        &mut labels.audio_dir,
        &mut labels.pictures_dir,
        &mut labels.videos_dir,
        &mut labels.open_button,
        &mut labels.save_button,
        &mut labels.cancel_button,
    ] {
        *label = label.trim_start_matches(|letter: char| !letter.is_ascii_alphabetic()).into();
    }
    config
}

/// The dialog paints its two text fields black in any theme, which would hide dark text.
fn recolour_fields(context: &egui::Context) {
    let style = context.global_style();
    let black = egui::Frame::dark_canvas(&style).fill;
    context.graphics_mut(|graphics| {
        let shapes = graphics.entry(egui::LayerId::new(egui::Order::Middle, egui::Id::new(ID)));
        for place in 0..shapes.next_idx().0 {
            shapes.mutate_shape(egui::layers::ShapeIdx(place), |clipped| match &mut clipped.shape {
                egui::Shape::Rect(field) if field.fill == black => field.fill = style.visuals.faint_bg_color,
                _ => {}
            });
        }
    });
}

impl Lab {
    /// Says whether the dialog stays open.
    pub(super) fn file_dialog(&mut self, context: &egui::Context, purpose: &Purpose, dialog: &mut FileDialog) -> bool {
        dialog.update(context);
        recolour_fields(context);
        if let Some(path) = dialog.take_picked() {
            // The dialog has asked about overwriting only the name as typed.
            let completed = path.with_extension(purpose.extension());
            let completes = path.extension().is_none() && !path.exists() && !completed.exists();
            self.ask(Request::File(purpose.clone(), if completes { completed } else { path }));
            return false;
        }
        let is_open = *dialog.state() == DialogState::Open;
        if !is_open {
            self.forget_what_waited();
        }
        is_open
    }
}
