incidents-incident = Incident
incidents-incidents = Incidents
incidents-closed-incidents = Closed incidents
incidents-show-closed = Show closed incidents
incidents-new = New incident
incidents-open = Open the incident
incidents-open-from-alarm = Open an incident…
incidents-go-to = Go to its incident
incidents-reference = Reference (optional)
incidents-units-see-nothing = Units are not told of it.
incidents-documents = Current documents
incidents-documents-and-members = Documents and members
incidents-no-documents = A file that you send to the incident is listed here, and offered to whoever joins.
incidents-reached-of-expected-have-it =
    { $reached ->
        [one] { $reached } of { $expected } has it
       *[other] { $reached } of { $expected } have it
    }
incidents-add-button = Add…
incidents-add = Add
incidents-add-members = Add to the incident
incidents-newcomers-get-documents = They are offered its current documents.
incidents-newcomers-offered =
    { $count ->
        [one] The newcomers are being offered { $count } document.
       *[other] The newcomers are being offered { $count } documents.
    }
incidents-note = Note
incidents-write-note = Write a note
incidents-add-note = Add the note
incidents-note-meaning = It goes into the log and the report. No unit gets it.
incidents-more = Rename or close
incidents-rename-item = Rename…
incidents-rename = Rename
incidents-rename-title = Rename the incident
incidents-close-item = Close the incident…
incidents-close = Close the incident
incidents-close-name = Close { $name }?
incidents-close-meaning = You can no longer write to it. Its record stays, and it can be reopened. Its alarms are not closed.
incidents-closed-at-time = Closed at { $time }. Reopen it to write to it.
incidents-reopen = Reopen
incidents-report-on-name = Report on { $name }
incidents-step =
    { $kind ->
        [open] Opened by { $actor }, with { $subject }
        [open-empty] Opened by { $actor }
        [add] { $subject } added by { $actor }
        [remove] { $subject } taken out by { $actor }
        [rename] Renamed “{ $subject }” by { $actor }
        [close] Closed by { $actor }
        [reopen] Reopened by { $actor }
       *[note] Note by { $actor }
    }
incidents-play = Play an incident
incidents-playing = Playing…
incidents-play-meaning = The simulated units and this desk act out a warehouse fire, in under a minute.
