//! `lab`: runs a simulated network.

use std::path::Path;

use mcdata_desk::{Code, Event, Problem};
use mcdata_lab::{Error, Lab, Network};

use crate::{
    arguments,
    exit::{Ended, Exit, Failure},
    interrupt::Interrupt,
    output::Output,
};

pub(crate) async fn run(arguments: arguments::Lab, output: &mut Output) -> Ended {
    let network = match &arguments.network {
        Some(path) => read_network(path)?,
        None => Network::sample().map_err(|mistake| failure(mistake.into()))?,
    };

    let network = if arguments.secure { network.secured() } else { network };
    let mut interrupt = Interrupt::catch()?;
    let lab = Lab::start(&arguments.dir, network).await.map_err(failure)?;
    let folder = lab.profiles_folder().display().to_string();
    output.note(&format!("The lab, a simulation, runs until interrupted. Its profiles are in {folder}"));
    if let Some(address) = lab.address() {
        let file = arguments.dir.join("address.toml").display().to_string();
        output.note(&format!(
            "Its one address is {address}. To sign in there: mcdata --profile {file} sign-in"
        ));
    }
    output.event(&Event::Ready)?;
    interrupt.received().await;
    Ok(Exit::Done)
}

fn read_network(path: &Path) -> Result<Network, Problem> {
    let problem =
        |what| Problem::new(Code::BadNetwork, format!("The network file {} {what}.", path.display()));
    let octets = mcdata_desk::read_file(path).map_err(|error| problem(format!("cannot be read: {error}")))?;
    Network::parse(&octets).map_err(|mistake| problem(format!("has a mistake: {mistake}")))
}

fn failure(error: Error) -> Failure {
    let exit =
        if matches!(error, Error::Listen(_) | Error::Unit { .. }) { Exit::Refused } else { Exit::BadInput };
    Failure::Problem(exit, Problem::new(Code::LabFailed, error.to_string()))
}
