//! The options of all commands, and the profile and folders that they choose.

use std::{env, path::PathBuf};

use clap::Args;
use mcdata_desk::{
    Code, DataRoot, Draft, Problem, Profile, ProfileLoader, Secrets, default_data_dir, read_profile,
};
use mcdata_trace::Trace;

use crate::exit::Failure;

const NO_PROFILE: &str =
    "No profile is given. Run `mcdata join ADDRESS`, or add --profile FILE; `mcdata lab` writes some to try.";

#[derive(Args)]
#[command(next_help_heading = "Options of all commands")]
pub(crate) struct Options {
    /// Who you are and where the network is [default: profile.toml in the data folder]
    #[arg(long, global = true, value_name = "FILE")]
    pub(crate) profile: Option<PathBuf>,
    /// Where messages, files and history are kept [default: the window's folder]
    #[arg(long, global = true, value_name = "DIR")]
    data_dir: Option<PathBuf>,
    /// One of several profiles in the data folder, each with its own data
    #[arg(long = "use", global = true, value_name = "NAME", conflicts_with = "profile")]
    pub(crate) name: Option<String>,
    /// Sign in by browser first, as is needed each time where there is no keyring
    #[arg(long = "sign-in", id = "sign-in-first", global = true)]
    pub(crate) sign_in: bool,
    /// Print one JSON object a line
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Write what goes over the wire to a file, as pcapng or, if its name ends in .txt, as text
    #[arg(long = "trace", global = true, value_name = "FILE")]
    pub(crate) trace_file: Option<PathBuf>,
    #[arg(skip)]
    pub(crate) trace: Trace,
    /// Log more to standard error
    #[arg(long, short, global = true)]
    pub(crate) verbose: bool,
    #[arg(skip = Secrets::of_system())]
    pub(crate) secrets: Secrets,
}

impl Options {
    /// The folder that has the settings, and every profile's data.
    pub(crate) fn home_dir(&self) -> Result<PathBuf, Problem> {
        self.data_dir.clone().map_or_else(default_data_dir, Ok)
    }

    pub(crate) fn home(&self) -> Result<DataRoot, Problem> {
        Ok(DataRoot::new(&self.home_dir()?))
    }

    /// The chosen profile's.
    pub(crate) fn data_dir(&self) -> Result<PathBuf, Problem> {
        self.home()?.folder(self.name.as_deref())
    }

    pub(crate) fn draft(&self) -> Result<Draft, Problem> {
        if let Some(path) = &self.profile {
            return read_profile(path);
        }
        let advice = match &self.name {
            Some(name) => format!("No profile is called {name}. `mcdata profiles` lists them."),
            None => NO_PROFILE.to_owned(),
        };
        self.home()?.profile(self.name.as_deref())?.ok_or_else(|| Problem::new(Code::NoProfile, advice))
    }

    pub(crate) fn loader(&self) -> Result<ProfileLoader, Problem> {
        Ok(self.entrance_of(self.draft()?, &self.data_dir()?))
    }

    pub(crate) fn entrance_of(&self, mut draft: Draft, folder: &std::path::Path) -> ProfileLoader {
        draft.trace = self.trace.clone();
        let password = env::var("MCDATA_SIP_PASSWORD").ok().filter(|password| !password.is_empty());
        ProfileLoader::new(draft, folder, &self.secrets).with_sip_password(password)
    }

    pub(crate) async fn profile(&self) -> Result<Profile, Failure> {
        self.loader()?.profile().await.map_err(Failure::refused)
    }

    pub(crate) async fn profile_for(&self, is_off_network: bool) -> Result<Profile, Failure> {
        let mut profile = self.profile().await?;
        profile.is_off_network = is_off_network;
        Ok(profile)
    }
}
