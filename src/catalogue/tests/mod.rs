mod faults;
mod layers;
mod moving;
mod pseudocode;
mod still;
mod table;
mod termination;
