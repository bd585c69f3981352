//! Prints the protocol's TypeScript types, for `cargo xtask types`.

fn main() {
    print!("{}", mcdata_desk::typescript());
}
