//! Windows gives the main thread an eighth of the stack that the other systems do, and an unoptimised parser of so
//! many commands needs more.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    match std::env::var("TARGET").unwrap_or_default() {
        target if target.ends_with("windows-msvc") => println!("cargo::rustc-link-arg-bins=/STACK:8388608"),
        target if target.ends_with("windows-gnu") => {
            println!("cargo::rustc-link-arg-bins=-Wl,--stack,8388608")
        }
        _ => {}
    }
}
