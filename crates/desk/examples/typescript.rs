//! Writes the screens' types and the manual's replies, for `cargo xtask types`.
#![allow(clippy::disallowed_methods, reason = "it runs no desk")]

fn main() -> std::io::Result<()> {
    std::fs::write("ui/src/bridge/protocol.ts", mcdata_desk::typescript())?;
    std::fs::write("docs/replies.md", mcdata_desk::replies_page())
}
