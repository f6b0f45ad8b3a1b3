//! What the window must know of the machine that it is used on.

use bevy::prelude::Resource;

use crate::system::System;

#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Device {
    pub(crate) system: System,
    /// Its main pointer is a finger.
    pub(crate) is_touched: bool,
    /// The system's settings ask for less motion.
    pub(crate) wants_less_motion: bool,
}

/// The same on every machine, so that tests are. The real window asks for [`Device::of_user`].
impl Default for Device {
    fn default() -> Self {
        Self {
            system: System::Linux,
            is_touched: false,
            wants_less_motion: false,
        }
    }
}
