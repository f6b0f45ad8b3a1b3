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
            Purpose::SaveRun | Purpose::SaveStrandedRun => ("Save the run", "-run"),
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

/// A slash opens the dialog's path field, which would add what follows to the folder on show.
fn start_path_at_root(context: &egui::Context) {
    let (id, slash, is_typing) = (egui::Id::new("slash"), egui::Event::Text("/".into()), context.text_edit_focused());
    if !is_typing && context.input(|input| input.events.contains(&slash)) {
        context.data_mut(|data| data.insert_temp(id, true));
    } else if is_typing && context.data_mut(|data| data.remove_temp::<bool>(id)).is_some() {
        let (key, modifiers) = (egui::Key::A, egui::Modifiers::COMMAND);
        let select_all = egui::Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers };
        context.input_mut(|input| drop(input.events.splice(..0, [select_all, slash])));
    }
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
        start_path_at_root(context);
        dialog.update(context);
        recolour_fields(context);
        if let Some(path) = dialog.take_picked() {
            let completes = path.extension().is_none() && !path.exists();
            let path = if completes { path.with_extension(purpose.extension()) } else { path };
            if let (true, Some(folder), Some(name)) = (completes && path.exists(), path.parent(), path.file_name()) {
                // The dialog asks about overwriting only a name that was typed in full.
                let config = dialog.config_mut();
                (config.initial_directory, config.default_file_name) = (folder.into(), name.to_string_lossy().into());
                config.opening_mode = egui_file_dialog::OpeningMode::AlwaysInitialDir;
                dialog.save_file();
                self.ask(Request::Complain(format!("{} exists. Save again to replace it.", name.display())));
                return true;
            }
            self.ask(Request::File(purpose.clone(), path));
            return false;
        }
        let is_open = *dialog.state() == DialogState::Open;
        if !is_open {
            self.forget_what_waited();
        }
        is_open
    }
}
