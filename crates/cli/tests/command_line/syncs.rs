//! A kill spares the page cache, and a power cut does not. So strace watches the order of the syncs and the answers.

use std::fs;

use crate::bench::{Bench, Running};

#[test]
fn the_disk_is_synced_before_the_200_and_before_completed() {
    for via in ["http", "media", "signalling"] {
        let bench = Bench::with_limits("");
        bench.write("plan.txt", &"plan ".repeat(1000));
        let calls = "trace=fsync,fdatasync,rename,renameat,renameat2,pwrite64,write,writev,sendto,recvfrom";
        // With -D the console is our child, and strace ends with it. With -z a call is listed only once it has succeeded.
        let strace = ["strace", "-D", "-f", "-z", "-y", "-s", "8192", "-e", calls, "-o", "calls.txt"];
        let desk = Running::start(
            bench.under(&strace, &bench.as_user("desk", &["listen", "--files", "accept", "--json"])),
        );
        desk.event("ready");

        assert_eq!(bench.run_as("field", "send --to desk@mc.example Unmistakable --wait 60").0, 0);
        assert_eq!(
            bench
                .run_as("field", &format!("send-file --to desk@mc.example plan.txt --via {via} --wait 60"))
                .0,
            0
        );
        // Once this is printed, strace has listed all that came before.
        bench.run_as("field", "send --to desk@mc.example Last");
        desk.line_with("Last");

        let calls = fs::read_to_string(bench.folder.path().join("calls.txt")).unwrap();
        let find = |after: usize, words: &[&str]| {
            let found = calls
                .lines()
                .enumerate()
                .skip(after)
                .find(|(_, line)| words.iter().all(|word| line.contains(word)));
            found.unwrap_or_else(|| panic!("{via}: no call has {words:?} after line {after}")).0
        };
        let written = find(0, &["pwrite64", "mcdata.db-wal>", "Unmistakable"]);
        let synced = find(written, &["sync(", "mcdata.db-wal>"]);
        assert!(synced < find(0, &["sendto(", "SIP/2.0 200 OK", " MESSAGE\\r\\n"]), "{via}");

        let moved = find(find(0, &["sync(", "/partial/"]), &["rename", "/partial/", "files/plan.txt"]);
        let recorded =
            find(find(moved, &["fsync(", "/files>"]), &["pwrite64", "mcdata.db-wal>", "files/plan.txt"]);
        let synced = find(recorded, &["sync(", "mcdata.db-wal>"]);
        // An FD NOTIFICATION that says FILE DOWNLOAD COMPLETED starts with the octets 6 and 3.
        assert!(synced < find(0, &["socket:", "\\r\\n\\r\\n\\6\\3"]), "{via}");
    }
}

#[test]
fn a_kill_between_a_downloads_move_and_its_commit_costs_no_second_copy() {
    let bench = Bench::with_limits("");
    bench.write("plan.txt", "plan");
    let files = bench.folder.path().join("desk/files");
    fs::create_dir_all(&files).unwrap();
    // That folder is synced only once a file has moved into it.
    let kill = "inject=fsync:signal=KILL";
    let strace = ["strace", "-D", "-f", "-o", "calls.txt", "-e", kill, "-P", files.to_str().unwrap()];
    let listen = || bench.as_user("desk", &["listen", "--files", "accept", "--json"]);
    let desk = Running::start(bench.under(&strace, &listen()));
    desk.event("ready");
    let send =
        ["send-file", "--to", "desk@mc.example", "plan.txt", "--via", "http", "--wait", "60", "--json"];
    let field = Running::start(bench.as_user("field", &send));

    assert!(desk.lines().all(|line| !line.contains("file-saved")));
    assert!(files.join("plan.txt").exists());
    drop(desk);
    let _desk = Running::start(listen());

    assert_eq!(field.event("summary")["recipients"][0]["status"], "downloaded");
    assert_eq!(fs::read_dir(files).unwrap().count(), 1);
}

#[test]
fn a_file_that_is_sent_before_a_slow_disk_lets_its_command_reply_is_still_followed() {
    let bench = Bench::start();
    bench.write("plan.txt", "plan");
    // Its journal entry is removed between the commit and the reply.
    let strace = ["strace", "-D", "-f", "-o", "calls.txt", "-e", "inject=unlink,unlinkat:delay_enter=500000"];
    let send = ["send-file", "--to", "e1@mc.example", "plan.txt", "--wait", "60", "--json"];

    let desk = Running::start(bench.under(&strace, &bench.as_user("desk", &send)));

    assert_eq!(desk.event("summary")["recipients"][0]["status"], "downloaded");
}
