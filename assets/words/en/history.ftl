history-files = Files
history-texts = Texts
history-overview = Overview
history-emergency-log = Emergency log
history-all-desks = All desks
history-views-of-history = Views of the history
history-desks = Desks
history-nothing-matches = Nothing matches
history-try-fewer-filters = Try fewer filters, or a longer time.
history-show-everything = Show everything
history-by = by { $by }
history-not-acknowledged = Not acknowledged
history-still-open = Still open
history-message-or-session = Message or session
history-past-and-present-emergencies = Past and present emergencies
history-who = Who
history-verdict = Verdict
history-no-emergencies = No emergencies
history-each-is-kept-here = Each is kept here, with who acknowledged, cancelled and closed it, and how long that took.
history-active-filters = Active filters
history-clear-all = Clear all
history-all-groups = All groups
history-filters = Filters
history-anyone = Anyone
history-more-filters = More filters
history-recipient = Recipient
history-any = Any
history-file-name = File name
history-any-part-of-it = Any part of it
history-only-what-this-recipient-lacks = Only what this recipient lacks
history-only-what-someone-lacks = Only what someone lacks
history-from = From
history-to = To
history-in-local-time = In local time, such as “yesterday”, “14:30” or “21 Dec 2026 14:30”.
history-time = Time
history-yesterday = Yesterday
history-7-days = 7 days
history-30-days = 30 days
history-apply = Apply
history-raised-by = Raised by
history-sender = Sender
history-day = Day
history-only = Only
history-what-it-lacks = What it lacks
history-what-someone-lacks = What someone lacks
history-day-today = today
history-day-yesterday = yesterday
history-nobody-has-reported-having-it = Nobody has reported having it
history-had-it-after = { $have } of { $expected } had it after { $delay }
history-had-it-at = { $have } of { $expected } had it at { $time }
history-share-that-had = The moment in question, on the curve of the share that had it
history-file = File
history-sent = Sent
history-received = Received
history-both = Both
history-who-has-it = Who has it
history-search-items =
    { $view ->
        [files] Search files and names
       *[texts] Search texts and names
    }
history-sent-or-received = Sent or received
history-list-of-items =
    { $direction ->
        [sent]
            { $view ->
                [files] Sent files
               *[texts] Sent texts
            }
        [received]
            { $view ->
                [files] Received files
               *[texts] Received texts
            }
       *[all]
            { $view ->
                [files] All files
               *[texts] All texts
            }
    }
history-no-items =
    { $view ->
        [files]
            { $direction ->
                [sent] No files sent yet
                [received] No files received yet
               *[all] No files sent or received yet
            }
       *[texts]
            { $direction ->
                [sent] No texts sent yet
                [received] No texts received yet
               *[all] No texts sent or received yet
            }
    }
history-each-one-is-kept-here = Each one is kept here, with who got it and when.
history-not-reached = Not reached
history-time-until-they-had-it = Time until they had it
history-half = Half
history-route-from-desk =
    { $chosen ->
        [yes] To chosen members of { $party }
       *[no] To { $party }
    }
history-route =
    { $chosen ->
        [yes] { $sender } to chosen members of { $party }
       *[no] { $sender } to { $party }
    }
history-tick =
    { $unit ->
        [s] { $value } s
        [min] { $value } min
        [h] { $value } h
       *[d] { $value } d
    }
history-spreadsheet-xlsx = Spreadsheet (XLSX)
history-csv = CSV
history-json = JSON
history-export-caption =
    { $view ->
        [files] All that the filters let through, with a row for each recipient of each file.
        [texts] All that the filters let through, with a row for each recipient of each text.
        [units] All that the filters let through, with a row for each unit.
        [inquiry] A row for each unit, with its outcome and when it had the file.
        [compliance] All that the filters let through, with a row for each unit in each of its groups.
        [overview] All that the filters let through, with a row for each day.
       *[emergencies] All that the filters let through, with a row for each emergency.
    }
history-server-holds-no-report = The server holds no report that this desk lacks.
history-filled-in-count-reports-from-server =
    { $count ->
        [one] Filled in { $count } report from the server.
       *[other] Filled in { $count } reports from the server.
    }
history-ask-server-for-reports = Ask the server for reports that this desk missed
history-asking-server = Asking the server…
history-fill-in-from-server = Fill in from the server
history-choose-group = Choose a group
history-incident-report-button = Report…
history-incident-report = Incident report
history-save-report = Save the report
history-one-page-that-prints-well = One page that prints well: who had each file, the exceptions{ $alerts ->
        [yes] , the alerts
       *[no] {""}
    } and the timeline.
history-outcome = Outcome
history-saved-as-path = Saved as { $path }
history-downloaded-of-expected = { $downloaded } of { $expected }
history-files-sent = Files sent
history-no-download-reported = No download reported
history-one-to = One-to-one
history-to-several = To several
history-a-reply = Reply
history-incident = Incident
history-any-incident = Any incident
history-incident-name = Incident: { $name }
history-closed-on-date = closed { $date }
history-incident-needs-no-times = With no times, it covers the whole incident.
history-lacks-of-count-files =
    { $count ->
        [one] Lacks { $lacks } of { $count } file
       *[other] Lacks { $lacks } of { $count } files
    }
history-nothing-to-chart-yet = Nothing to chart yet
history-sent-files-that-asked = Sent files that asked for download reports are counted here, by day, group and unit.
history-downloads-by-day =
    { $days ->
        [1] Downloads by day
        [7] Downloads by week
       *[other] Downloads in periods of { $days } days
    }
history-by-group = By group
history-units-that-most-often-lack-file = Units that most often lack a file
history-every-unit-has-file = Every unit has every file that it was sent.
history-count-files =
    { $count ->
        [one] { $count } file, { $downloaded } of { $expected } downloaded
       *[other] { $count } files, { $downloaded } of { $expected } downloaded
    }
history-start-to-end = { $start } to { $end }
history-only-what-it-lacks = Only what it lacks
history-its-record = Its record
history-files-sent-to-it = Files sent to it
history-has = Has
history-lacks = Lacks
history-usual-delay = Usual delay
history-its-files = Its files
history-its-report = Its report
history-it-lacks-nothing = It lacks nothing
history-it-reported-downloading-every-file = It reported downloading every file that asked for a report.
history-no-files = No files
history-none-of-these-files-went = None of these files went to this unit.
history-find-unit = Find a unit
history-no-such-unit = No such unit
history-lacks-of-sent = Lacks { $lacks } of { $sent }
history-review-desk-history-without = Review a desk’s history, without signing in
history-review-desk-history = Review a desk’s history
history-open-read-only = Open read-only
history-desk-can-go-on-running = The desk can go on running: its history is not changed, and nothing is sent. Its Settings name the folder, under About. A backup opens too.
history-read-only = Read-only
history-verify = Verify…
history-close-folder = Close the folder
history-verify-history = Verify the history
history-raised = Raised
history-look-in-both = Look in both sent and received
history-counts-only-files = Counts only files that asked for reports. Choose a bar to list its files.
history-units-are-listed-once = A unit is listed if, in this span, it was sent a file that asked for a report.
history-no-units = No units to count
history-month = Month
history-this-month = This month
history-last-month = Last month
history-as-of = As of
history-as-of-hint = Shows everything as it stood at that moment.
history-heard-at-desks = Heard at { $count } desks
history-one-desk = One desk
history-whose-history = Whose history?
history-copy-of-archive = The archive is only read. A copy of its history is kept on this computer.
history-remember-address = Remember it on this computer
history-remembering-saves-password = It is saved in the settings, with its password. A desk that signs in here then copies its history to it.
history-close-archive = Close the archive
