mod moving;
mod pseudocode;
mod still;
