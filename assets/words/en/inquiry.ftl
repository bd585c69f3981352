inquiry-inquiry = Inquiry
inquiry-who-had-this = Who had this?
inquiry-who-had-document = Who had a document?
inquiry-found-by-content = It is found by its content, whoever sent it and under whatever name. You then see who had it by a given moment, who did not, and what was done about it.
inquiry-file-on-this-computer = A file on this computer
inquiry-or-its-hash = Or its SHA-256
inquiry-pick-sent-file = Pick from the sent files
inquiry-find-who-had-it = Find who had it
inquiry-change = Change
inquiry-no-send = No send of this was found
inquiry-answer = Answer
inquiry-by = By
inquiry-by-time = by { $time }
inquiry-type-or-pick = A time, or click the curve
inquiry-no-moment = No moment is picked
inquiry-clear-moment = Clear the moment
inquiry-moment-in-question = The moment in question
inquiry-by-the-moment = In time, late and never
inquiry-in-time = In time
inquiry-late = Late
inquiry-never = Never
inquiry-had-it = Had it
inquiry-not-counted = Not counted
inquiry-not-counted-names = Not counted: { $names }
inquiry-desk-could-not-hear = The desk could not hear
inquiry-this-desk-only = Only this desk’s sends are counted.
inquiry-ask-all-desks = Ask all desks
inquiry-status-then = Status then
inquiry-had-it-at = Had it at
inquiry-not-yet-offered = Not yet offered
inquiry-no-reports-asked = No reports were asked for
inquiry-nobody-can-tell = So nobody can tell who had it. These are the units that it was offered to.
inquiry-its-story = The unit’s story
inquiry-sends = Sends
inquiry-desks = Desks and link
inquiry-desk-by-itself = the desk itself
inquiry-desk-concluded = The desk’s conclusion, not the unit’s word
inquiry-held-back = No later than this: the server held the report back
inquiry-waited = It had waited since { $time }
inquiry-deadline-missed = Deadline missed
inquiry-at-desk = At the desk: { $user }
inquiry-cut-short = No sign-out is recorded, so this may have ended earlier.
inquiry-from-then-on = From then on
inquiry-until = Until { $time }
inquiry-quote = “{ $text }”
inquiry-compliance = Compliance
inquiry-target-in-minutes = Target, in minutes
inquiry-within = Had within { $target }
inquiry-by-unit = By unit
inquiry-no-group = In no group
inquiry-unit-counts-in-each-group = Counts files that asked for reports. A unit counts in each of its groups, whichever one a file went through.
inquiry-any-send = Every send of this content
inquiry-by-optional = In time by (optional)
inquiry-working = Working…
inquiry-result = Result
inquiry-evidence = Evidence
inquiry-one-signed-zip = One signed ZIP with the report, its rows, its files and its trail. Anyone can check it offline.
inquiry-save-evidence = Save the evidence
inquiry-signed-with-key = Signed with the key whose fingerprint is:
inquiry-copy-fingerprint = Copy the fingerprint
inquiry-hand-fingerprint = Give the fingerprint to whoever will check the package, but not along with it.
inquiry-quotes-direct-messages = Its report quotes direct messages, which may be on any subject. Read it before you hand it over.
inquiry-check-evidence = Check evidence
inquiry-check-evidence-button = Check evidence…
inquiry-check-finds = Finds what was changed, added or removed in a package since it was signed.
inquiry-package = Package (ZIP)
inquiry-expected-fingerprint = Fingerprint of the signer’s key (optional)
inquiry-check-package = Check the package
inquiry-check-of-package = Check of the package
inquiry-package-intact = Intact.
inquiry-package-fails = Do not rely on this package.
inquiry-compare-fingerprint = Anyone can sign a package. To know who signed this one, compare the fingerprint with the one that the desk gave you.
inquiry-hold = Hold
inquiry-hold-keeps =
    { $shared ->
        [yes] Keeps this history from retention at this desk only. Add it at the other desks too.
       *[no] Keeps this history from retention.
    }
inquiry-name-of-hold = Name of the hold
inquiry-add-hold = Add the hold
inquiry-hold-stands = The hold “{ $name }” stands until it is removed.
inquiry-holds = Holds
inquiry-holds-button = Holds…
inquiry-kept-from-retention = Kept from retention
inquiry-no-holds = There are none. To keep an inquiry’s history from retention, add one under Report, in History.
inquiry-holds-are-kept = Retention deletes nothing that these rest on.
inquiry-document-hash = Document { $hash }…
inquiry-remove = Remove…
inquiry-keep-hold = Keep it
inquiry-remove-hold = Remove the hold
inquiry-removing-lets-retention = Retention may then delete this history for good.
inquiry-count-sends =
    { $count ->
        [one] { $count } send
       *[other] { $count } sends
    }
inquiry-had-it-by =
    { $timed ->
        [yes] { $have } of { $expected } had it by { $time }
       *[no] { $have } of { $expected } had it
    }
inquiry-some-unasked =
    { $count ->
        [one] One send asked for no reports. Units that were offered only that one are not counted.
       *[other] { $count } sends asked for no reports. Units that were offered only those are not counted.
    }
inquiry-recalled =
    { $only ->
        [yes] It was recalled at { $time }. From then on nobody could get it, and nobody lacks it.
       *[no] One of its sends was recalled at { $time }.
    }
inquiry-went =
    { $kind ->
        [file] Sent to { $party } by { $sender }
       *[text] Message to { $party } from { $sender }
    }
inquiry-reply-from = Reply from { $sender }
inquiry-chased =
    { $went ->
        [yes] Sent again by { $actor }
       *[no] To be sent again by { $actor }, but it did not go
    }
inquiry-files-as-signed =
    { $count ->
        [one] { $count } file is as it was signed.
       *[other] { $count } files are as they were signed.
    }
inquiry-report-title =
    { $holds ->
        [yes] Report, evidence and hold
       *[no] Report and evidence
    }
inquiry-accounts = What happened
inquiry-watch-covers =
    { $outages ->
        [0] No loss of the link is recorded. This runs from the first send to the last that is known of it, and a day more if a unit still lacks it.
       *[other] This runs from the first send to the last that is known of it, and a day more if a unit still lacks it.
    }
inquiry-signed-out =
    { $exact ->
        [yes] Signed out
       *[no] Signed out, then or earlier
    }
