//! `include_dir` cannot tell Cargo what it read, so this does.

fn main() {
    println!("cargo::rerun-if-changed=levels");
    println!("cargo::rerun-if-changed=assets/themes");
}
