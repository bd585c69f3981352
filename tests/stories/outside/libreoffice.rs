//! LibreOffice opens the exports, and writes down what it took each cell for.

use std::{fs, process::Command};

use mcdata_desk::{ExportFormat, Filter, View};

use crate::incident::{Incident, NAME_OF_U1};

#[tokio::test]
async fn libreoffice_opens_xlsx_and_csv_with_accents_whole_and_no_formula() {
    let folder = tempfile::tempdir().unwrap();
    let Incident { archive, .. } = Incident::stored_in(folder.path()).await;
    for (name, format) in [("book.xlsx", ExportFormat::Xlsx), ("text.csv", ExportFormat::Csv)] {
        archive
            .export(&Filter::default(), View::Deliveries, format, Some(folder.path().join(name)))
            .await
            .unwrap();
    }
    fs::write(folder.path().join("control.csv"), "a,b\n=1+1,x\n").unwrap();

    // Without its import dialog, LibreOffice 7.4 ignores the byte-order mark, so it is told that the CSV is UTF-8.
    for files in ["book.xlsx", "--infilter=CSV:44,34,76 text.csv control.csv"] {
        let opened = Command::new("soffice")
            .arg(format!("-env:UserInstallation=file://{}/profile", folder.path().display()))
            .args(["--headless", "--convert-to", "fods"])
            .args(files.split(' '))
            .current_dir(folder.path())
            .output()
            .expect("LibreOffice must be installed");
        assert!(opened.status.success(), "{opened:?}");
    }

    let read = |name| fs::read_to_string(folder.path().join(format!("{name}.fods"))).unwrap();
    assert!(read("control").contains("table:formula"), "a formula would have been seen");
    for name in ["book", "text"] {
        let sheet = read(name);
        assert!(!sheet.contains("table:formula"), "{name}");
        assert_eq!(sheet.matches("=Plan du château, &quot;nord&quot;.pdf<").count(), 20, "{name}");
        assert_eq!(sheet.matches(">downloaded<").count(), 20, "{name}");
        let delays = (1..=18).map(|unit| unit * 10).chain([3600]).map(|it| format!("office:value=\"{it}\""));
        for part in delays.chain([NAME_OF_U1, "+Évacuez &lt;b&gt;Straße", "東京駅"].map(str::to_owned)) {
            assert!(sheet.contains(&part), "{part} in {name}");
        }
    }
    assert!(read("book").contains("office:date-value=\"2026-03-10T10:00:10"));
}
