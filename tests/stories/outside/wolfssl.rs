//! Builds `wolfssl.c`, and asks it things. The benchmark of keys uses it too.

use std::process::Command;

use tempfile::TempDir;

pub(crate) struct Wolf(TempDir);

impl Wolf {
    pub(crate) fn build() -> std::io::Result<Self> {
        let folder = TempDir::new()?;
        std::fs::write(folder.path().join("wolfssl.c"), include_str!("wolfssl.c"))?;
        let built = Command::new("cc")
            .args(["-O2", "-o", "wolfssl", "wolfssl.c", "-lwolfssl"])
            .current_dir(&folder)
            .status()?;
        built
            .success()
            .then_some(Self(folder))
            .ok_or(std::io::Error::other("wolfSSL's headers and library are needed"))
    }

    /// Gives `None` if it refuses.
    pub(crate) fn ask(&self, rounds: u32, operation: &str, given: &[&[u8]]) -> Option<Vec<Vec<u8>>> {
        let mut command = Command::new(self.0.path().join("wolfssl"));
        let output = command
            .arg(rounds.to_string())
            .arg(operation)
            .args(given.iter().map(hex::encode))
            .output()
            .ok()?;
        output.status.success().then(|| {
            String::from_utf8_lossy(&output.stdout).lines().map(|it| hex::decode(it).ok()).collect()
        })?
    }
}
