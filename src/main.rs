//! The `turncoat` command.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    turncoat::main()
}

/// A browser has no command line, and loads only the library.
#[cfg(target_arch = "wasm32")]
fn main() {}
