//! Keeping an entity for each item of the picture that is in sight.
//!
//! The particles' state stays in the engine, where a checkpoint is one copy. Entities only show it.

use bevy::{
    camera::visibility::NoFrustumCulling, ecs::system::SystemParam, mesh::MeshTag,
    platform::collections::HashMap, prelude::*,
};

use super::{
    easing::{self, Ease, Easing},
    material::{CanvasMaterial, image},
    meshes::{Finish, MeshStore, Meshes},
    placing::{self, Placement, depth},
    sight::{Sight, Subjects},
    stage::{Half, SharingOut, Stage},
};
use crate::{
    app::{
        frame::{EachFrame, Egui, Phase},
        platform::{Device, Settings},
        playback::Playback,
    },
    engine::Digest,
    figure::{
        Form, Item, Layer, Name, Subject,
        afar::{self, Bitmap},
    },
    grid::{Cell, Place},
};

/// A far view has at most this many pixels between neighbours, whatever the screen.
const MAX_DENSITY: f32 = 32.0;

/// What an entity shows.
#[derive(Component)]
pub(crate) struct Shows(pub(crate) Item);

/// The entities of one half.
#[derive(Default)]
struct Mirror {
    sight: Option<Sight>,
    /// By name, each with the digest of its picture.
    items: HashMap<Name, (Entity, Digest)>,
    /// Where the particles were in that sight, if they move.
    places: Vec<Place>,
    bitmap: Option<Entity>,
    /// For the items, and for the bitmap.
    materials: Option<[Handle<CanvasMaterial>; 2]>,
}

#[derive(SystemParam)]
struct Workshop<'w, 's> {
    commands: Commands<'w, 's>,
    meshes: Meshes<'w>,
    materials: ResMut<'w, Assets<CanvasMaterial>>,
    entities: Query<
        'w,
        's,
        (
            &'static mut Placement,
            &'static mut Shows,
            &'static mut Mesh2d,
        ),
    >,
    easings: Query<'w, 's, (Entity, &'static Easing)>,
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<MeshStore>().add_systems(
        EachFrame,
        (mirror, easing::advance, placing::place)
            .chain()
            .after(SharingOut)
            .in_set(Phase::Sync),
    );
}

fn mirror(
    mut mirrors: Local<[Mirror; 2]>,
    mut workshop: Workshop,
    subjects: Subjects,
    stage: Res<Stage>,
    (settings, device): (Res<Settings>, Res<Device>),
    playback: Res<Playback>,
    egui: Res<Egui>,
) {
    let atlas = workshop.meshes.tidy();
    for (half, mirror) in Half::BOTH.into_iter().zip(&mut *mirrors) {
        let viewport = stage.viewport(half);
        let Some((subject, version, look)) =
            subjects.of(half).filter(|_| viewport.rect.is_positive())
        else {
            mirror.clear(&mut workshop.commands);
            continue;
        };
        let finish = Finish {
            scale: viewport.scale,
            pixels_per_point: egui.pixels_per_point(),
            theme: settings.theme,
            atlas,
        };
        let sight = Sight {
            version,
            frame: viewport.frame(),
            look,
            finish,
        };
        let materials = mirror.bound(viewport.rect, &mut workshop);
        if mirror.sight.as_ref() != Some(&sight) {
            let ease = mirror
                .sight
                .as_ref()
                .filter(|_| settings.animates_on(*device))
                .and_then(|before| {
                    sight.ease_from(before, playback.easing(&settings, subject.moves())?)
                });
            let is_same_moment =
                |before: &Sight| sight.continues(before) && sight.version == before.version;
            if ease.is_none() && !mirror.sight.as_ref().is_some_and(is_same_moment) {
                workshop.end_easings(half);
            }
            mirror.show(half, subject, (&sight, ease), &materials, &mut workshop);
            mirror.sight = Some(sight);
        }
    }
    if workshop.meshes.upload_atlas() {
        for [material, _] in mirrors
            .iter()
            .filter_map(|mirror| mirror.materials.as_ref())
        {
            workshop.rebind(material, |_| {});
        }
    }
}

impl Workshop<'_, '_> {
    fn offset(&self, entity: Entity) -> hexx::Vec2 {
        self.easings
            .get(entity)
            .map_or(hexx::Vec2::ZERO, |(_, easing)| easing.offset())
    }

    fn update(
        &mut self,
        entity: Entity,
        placement: Placement,
        item: Item,
        mesh: Handle<Mesh>,
        ease: Option<Ease>,
    ) {
        let offset = self.offset(entity);
        let Ok((mut old_placement, mut shows, mut old_mesh)) = self.entities.get_mut(entity) else {
            return;
        };
        if let Some(ease) = ease.filter(|_| {
            old_placement.origin == placement.origin && old_placement.at != placement.at
        }) {
            self.commands
                .entity(entity)
                .insert(ease.slide(old_placement.at + offset - placement.at));
        }
        old_placement.set_if_neq(placement);
        old_mesh.set_if_neq(Mesh2d(mesh));
        shows.0 = item;
    }

    /// A part of a body goes into its head.
    fn dismiss(&mut self, entity: Entity, ease: Option<Ease>, head: Option<Cell>) {
        let offset = self.offset(entity);
        if let Some(ease) = ease
            && let Ok((mut placement, shows, _)) = self.entities.get_mut(entity)
        {
            placement.sink();
            let into = |head: Cell| {
                ease.slide_under(offset, head.offset_from(placement.origin) - placement.at)
            };
            self.commands
                .entity(entity)
                .insert(head.map_or_else(|| ease.leave(&shows.0, offset), into));
        } else {
            self.commands.entity(entity).despawn();
        }
    }

    fn end_easings(&mut self, half: Half) {
        for (entity, easing) in &self.easings {
            if self
                .entities
                .get(entity)
                .is_ok_and(|(placement, ..)| placement.half == half)
            {
                easing.end(self.commands.entity(entity));
            }
        }
    }

    /// The renderer looks at a material's texture again only when the material has changed.
    fn rebind(
        &mut self,
        handle: &Handle<CanvasMaterial>,
        change: impl FnOnce(&mut CanvasMaterial),
    ) {
        if let Some(mut material) = self.materials.get_mut(handle) {
            change(&mut material);
        }
    }
}

fn body(
    placement: Placement,
    mesh: Handle<Mesh>,
    material: &Handle<CanvasMaterial>,
) -> impl Bundle {
    // Only what is in sight has an entity, so there is nothing to cull.
    (
        placement,
        Mesh2d(mesh),
        MeshMaterial2d(material.clone()),
        MeshTag(255),
        NoFrustumCulling,
    )
}

impl Mirror {
    fn clear(&mut self, commands: &mut Commands) {
        for entity in self
            .items
            .drain()
            .map(|(_, (entity, _))| entity)
            .chain(self.bitmap.take())
        {
            commands.entity(entity).despawn();
        }
        self.sight = None;
    }

    /// Its materials, which keep it within a part of the screen.
    fn bound(&mut self, rect: egui::Rect, workshop: &mut Workshop) -> [Handle<CanvasMaterial>; 2] {
        let bounds = Vec4::new(rect.min.x, -rect.max.y, rect.max.x, -rect.min.y);
        let handles = self.materials.get_or_insert_with(|| {
            let textures = [
                workshop.meshes.store.atlas.clone(),
                workshop.meshes.images.add(image(1, vec![[0; 4]])),
            ];
            textures.map(|texture| workshop.materials.add(CanvasMaterial { bounds, texture }))
        });
        for handle in &*handles {
            if workshop
                .materials
                .get(handle)
                .is_some_and(|material| material.bounds != bounds)
            {
                workshop.rebind(handle, |material| material.bounds = bounds);
            }
        }
        handles.clone()
    }

    fn show(
        &mut self,
        half: Half,
        subject: Subject,
        (sight, ease): (&Sight, Option<Ease>),
        materials: &[Handle<CanvasMaterial>; 2],
        workshop: &mut Workshop,
    ) {
        let Sight {
            frame,
            look,
            finish,
            ..
        } = sight;
        let density = (finish.scale * finish.pixels_per_point).min(MAX_DENSITY);
        let (bitmap, items) = if afar::is_far(subject, *frame) {
            afar::draw(subject, *frame, look, finish.theme, density).unzip()
        } else {
            (None, Some(subject.items(*frame, look)))
        };
        self.show_bitmap(half, bitmap, sight, &materials[1], workshop);
        self.show_items(
            (half, subject),
            items.unwrap_or_default(),
            (sight, ease),
            &materials[0],
            workshop,
        );
        self.places = subject
            .view()
            .and_then(|view| view.positions())
            .map(|positions| positions.all().to_vec())
            .unwrap_or_default();
    }

    fn show_bitmap(
        &mut self,
        half: Half,
        bitmap: Option<Bitmap>,
        sight: &Sight,
        material: &Handle<CanvasMaterial>,
        workshop: &mut Workshop,
    ) {
        if let Some(old) = self.bitmap.take() {
            workshop.commands.entity(old).despawn();
        }
        let Some(Bitmap {
            corner,
            density,
            width,
            pixels,
        }) = bitmap
        else {
            return;
        };
        let texels = egui::vec2(width as f32, (pixels.len() / width) as f32);
        let mesh = workshop
            .meshes
            .rectangle(texels * sight.finish.scale / density, texels);
        let texture = workshop.meshes.images.add(image(width, pixels));
        workshop.rebind(material, |material| material.texture = texture);
        let placement = Placement {
            half,
            origin: sight.frame.origin,
            at: corner,
            depth: depth(Layer::Tint, 0),
            keeps_to_pixels: true,
        };
        self.bitmap = Some(
            workshop
                .commands
                .spawn(body(placement, mesh, material))
                .id(),
        );
    }

    fn show_items(
        &mut self,
        (half, subject): (Half, Subject),
        items: Vec<Item>,
        (sight, ease): (&Sight, Option<Ease>),
        material: &Handle<CanvasMaterial>,
        workshop: &mut Workshop,
    ) {
        let mut old = std::mem::replace(&mut self.items, HashMap::with_capacity(items.len()));
        // A neck and a tail grow out of where the head was, and shrink into where it is.
        let owner = |name: Name| {
            subject
                .shape()
                .at(name.cell)
                .filter(|_| matches!(name.layer, Layer::Neck | Layer::Tail))
        };
        let has_moved = |name: Name| {
            let particle = subject
                .shape()
                .at(name.cell)
                .filter(|_| name.layer == Layer::Particle);
            particle.is_some_and(|one| {
                self.places
                    .get(one.index())
                    .is_some_and(|before| before.head != subject.place(one).head)
            })
        };
        for item in items {
            let (name, look) = (item.name, Digest::of(&item.picture));
            let (mesh, batch) = workshop.meshes.of(&item.picture, look, sight.finish);
            let keeps_to_pixels = item
                .picture
                .0
                .iter()
                .any(|mark| matches!(mark.form, Form::Text { .. }));
            let placement = Placement {
                half,
                origin: sight.frame.origin,
                at: item.at,
                depth: depth(name.layer, batch),
                keeps_to_pixels,
            };
            let easing = match (old.remove(&name), ease) {
                (Some((entity, old_look)), Some(ease))
                    if old_look != look
                        && !matches!(name.layer, Layer::Message | Layer::Lattice)
                        && !has_moved(name) =>
                {
                    workshop.dismiss(entity, Some(ease), None);
                    Some(ease.fade_in())
                }
                (Some((entity, _)), ease) => {
                    workshop.update(entity, placement, item, mesh, ease);
                    self.items.insert(name, (entity, look));
                    continue;
                }
                (None, ease) => ease.map(|ease| {
                    match owner(name).and_then(|owner| self.places.get(owner.index())) {
                        Some(before) => {
                            ease.slide(before.head.offset_from(placement.origin) - placement.at)
                        }
                        None => ease.arrive(&item),
                    }
                }),
            };
            let mut entity = workshop
                .commands
                .spawn((body(placement, mesh, material), Shows(item)));
            if let Some(easing) = easing {
                entity.insert(easing);
            }
            self.items.insert(name, (entity.id(), look));
        }
        for (name, (entity, _)) in old {
            workshop.dismiss(
                entity,
                ease,
                owner(name).map(|owner| subject.place(owner).head),
            );
        }
    }
}
