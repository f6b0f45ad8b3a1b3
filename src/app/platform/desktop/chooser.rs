//! Choosing a file, with a dialog that needs no service of the desktop.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use egui_file_dialog::{DialogState, FileDialog, FileDialogConfig, Filter};

use crate::{
    app::{
        frame::{EachFrame, Egui, Part},
        notice::News,
        platform::{Choice, ChooseFile, Device},
        queue::Queue,
        ui::dialog::Dialog,
    },
    figure::export::Format,
    system::System,
};

const ID: &str = "file dialog";
/// A scene may come under any ending, so only what cannot be one is left out.
const OPENABLE: &str = "All but pictures";

pub(crate) fn plugin(app: &mut App) {
    app.add_observer(open)
        .add_systems(EachFrame, show.in_set(Part::Dialogs));
}

fn open(choice: On<Choice>, mut dialog: ResMut<Dialog>, device: Res<Device>) {
    let Choice {
        request,
        name,
        folder,
    } = &*choice;
    let mut files = FileDialog::with_config(plain_config(device.system))
        .title(request.title)
        .default_file_name(name);
    files = files
        .id(ID)
        .default_size([720.0, 460.0])
        .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]);
    let folder = folder.clone().filter(|folder| folder.is_dir());
    if let Some(folder) = folder.or_else(|| instead_of(&std::env::current_dir().ok()?)) {
        files = files.initial_directory(folder);
    }
    if request.is_saving() {
        files.save_file();
    } else {
        let is_openable = Filter::new(|path: &Path| Format::of(path).is_err());
        files = files
            .add_file_filter(OPENABLE, is_openable)
            .default_file_filter(OPENABLE);
        files.pick_file();
    }
    dialog.open((request.clone(), files));
}

/// A Mac starts an app in the root folder, where nothing can be saved.
fn instead_of(current: &Path) -> Option<PathBuf> {
    let user = directories::UserDirs::new().filter(|_| current.parent().is_none())?;
    Some(user.document_dir().unwrap_or(user.home_dir()).to_owned())
}

fn show(mut dialog: ResMut<Dialog>, egui: Res<Egui>, queue: Res<Queue>) {
    let Some((request, files)) = dialog.draft::<(ChooseFile, FileDialog)>() else {
        return;
    };
    start_path_at_root(&egui);
    files.update(&egui);
    recolour_fields(&egui);
    if let Some(path) = files.take_picked() {
        let completes = path.extension().is_none() && !path.exists();
        let extension = request
            .ending
            .as_deref()
            .and_then(|ending| ending.rsplit('.').next())
            .unwrap_or("ron");
        let path = if completes {
            path.with_extension(extension)
        } else {
            path
        };
        if let Some(folder) = path.parent()
            && let Some(name) = path.file_name()
            && completes
            && request.is_saving()
            && path.exists()
        {
            // The dialog asks about overwriting only a name that was typed in full.
            let config = files.config_mut();
            config.initial_directory = folder.into();
            config.default_file_name = name.to_string_lossy().into();
            config.opening_mode = egui_file_dialog::OpeningMode::AlwaysInitialDir;
            files.save_file();
            return queue.follow(News::warning(format!(
                "{} exists. Save again to replace it.",
                name.display()
            )));
        }
        queue.ask_for((request.then)(path));
    }
    // The dialog would spend the first Escape on leaving the name's field.
    if *files.state() != DialogState::Open
        || egui.input(|input| input.key_pressed(egui::Key::Escape))
    {
        dialog.close();
    }
}

/// The dialog's own icons are emoji, which the embedded typeface does not have.
fn plain_config(system: System) -> FileDialogConfig {
    // Elsewhere every disk is somewhere under one root.
    let has_drives = system == System::Windows;
    let mut config = FileDialogConfig {
        show_pinned_folders: false,
        show_devices: has_drives,
        show_removable_devices: has_drives,
        ..Default::default()
    };
    for (icon, plain) in [
        (&mut config.default_file_icon, "·"),
        (&mut config.default_folder_icon, "▶"),
        (&mut config.parent_directory_icon, "↑"),
        (&mut config.back_icon, "←"),
        (&mut config.forward_icon, "→"),
        (&mut config.device_icon, "▶"),
        (&mut config.removable_device_icon, "▶"),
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
        *label = label
            .trim_start_matches(|letter: char| !letter.is_ascii_alphabetic())
            .into();
    }
    config
}

/// A slash opens the dialog's path field, which would add what follows to the folder on show.
fn start_path_at_root(context: &egui::Context) {
    let (id, slash, is_typing) = (
        egui::Id::new("slash"),
        egui::Event::Text("/".into()),
        context.text_edit_focused(),
    );
    if !is_typing && context.input(|input| input.events.contains(&slash)) {
        context.data_mut(|data| data.insert_temp(id, true));
    } else if is_typing
        && context
            .data_mut(|data| data.remove_temp::<bool>(id))
            .is_some()
    {
        let (key, modifiers) = (egui::Key::A, egui::Modifiers::COMMAND);
        let select_all = egui::Event::Key {
            key,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers,
        };
        context.input_mut(|input| drop(input.events.splice(..0, [select_all, slash])));
    }
}

/// The dialog paints its two text fields black in any theme, which would hide dark text, and writes
/// the selected file in the pale colour of a selection's ground.
fn recolour_fields(context: &egui::Context) {
    let style = context.global_style();
    let black = egui::Frame::dark_canvas(&style).fill;
    let is_pale = |section: &egui::text::LayoutSection| {
        section.format.color == style.visuals.selection.bg_fill
    };
    context.graphics_mut(|graphics| {
        let shapes = graphics.entry(egui::LayerId::new(egui::Order::Middle, egui::Id::new(ID)));
        for place in 0..shapes.next_idx().0 {
            shapes.mutate_shape(
                egui::layers::ShapeIdx(place),
                |clipped| match &mut clipped.shape {
                    egui::Shape::Rect(field) if field.fill == black => {
                        field.fill = style.visuals.faint_bg_color
                    }
                    egui::Shape::Text(text) if text.galley.job.sections.iter().any(is_pale) => {
                        text.override_text_color = Some(style.visuals.text_color());
                    }
                    _ => {}
                },
            );
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_lists_its_drives() {
        let lists = |system| {
            plain_config(system).show_devices && plain_config(system).show_removable_devices
        };
        assert!(lists(System::Windows) && !lists(System::Linux));
    }

    #[test]
    fn the_dialog_never_begins_in_the_root_folder() {
        assert!(instead_of(Path::new("/")).is_some_and(|folder| folder.parent().is_some()));
        assert_eq!(instead_of(Path::new("/srv")), None);
    }
}
