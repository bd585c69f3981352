lab-congestion-for =
    { $whom ->
        [unit] Congestion for the unit
       *[desk] Congestion for this desk
    }
lab-how-server-answers-what-it-sends = How the server answers what it sends.
lab-answer-to =
    { $whom ->
        [unit] Answer to the unit
       *[desk] Answer to this desk
    }
lab-congested = Congested
lab-cleared = Cleared
lab-clear = Clear
lab-release-for =
    { $whom ->
        [unit] Release for the unit
       *[desk] Release for this desk
    }
lab-server-ends-its-running-file-transmissions = The server ends its running file transmissions.
lab-warned = Warned
lab-warn-first = Warn first
lab-released = Released
lab-release-now = Release now
lab-can-anyone-hear-me = Can anyone hear me?
lab-straight-to-those-nearby-monp = Straight to those nearby (MONP).
lab-this-desk-hears-it-only = This desk hears it only while off-network.
lab-sent-text-directly-to-where = Sent a text directly to { $where }
lab-off-network-text = Off-network text
lab-direct-text = Direct text
lab-sent-photo-directly-to-where = Sent a photo directly to { $where }
lab-direct-photo = Direct photo
lab-faults = Faults
lab-suite = Suite
lab-views-of-lab = Views of the lab
lab-media-plane-msrp = Media plane (MSRP)
lab-upload-http = Upload (HTTP)
lab-recording = Recording
lab-3-mb = 3 MB, and about 40 s by MSRP. If warned, it asks for more time.
lab-path-of-recording = Path of the recording
lab-began-recording-to-where = Began a recording to { $where }
lab-send-recording = Send a recording
lab-sds-session-on-media-plane = An SDS session on the media plane.
lab-opened-session-with-where = Opened a session with { $where }
lab-start-session = Start a session
lab-asking-lab = Asking the lab…
lab-done-at-time = { $done } at { $time }
lab-simulated-units = Simulated units
lab-search-units = Search units
lab-online = Online
lab-offline = Offline
lab-count-alerts =
    { $count ->
        [one] { $count } alert
       *[other] { $count } alerts
    }
lab-no-simulated-unit-has-that-name = No simulated unit has that name.
lab-this-desk-alone = This desk alone
lab-need-assistance-here = Need assistance here
lab-this-desk = this desk
lab-this-unit-is-offline = This unit is offline. Bring it online to make it send.
lab-only-text-or-session-can = Only a text or a session can go to the desk alone.
lab-group-or-this-desk-alone = A group, or this desk alone.
lab-this-desk-is-not = This desk is not in that group.
lab-make-it-send = Make it send
lab-send-to = Send to
lab-as-if-its-emergency-button = As if its emergency button were pressed.
lab-raised-alert-on-where = Raised an alert on { $where }
lab-repeat-alert = Repeat the alert
lab-raise-alert = Raise an alert
lab-cancelled-its-alert-on-where = Cancelled its alert on { $where }
lab-cancel-its-alert = Cancel its alert
lab-on-no-group-to-dispatchers = On no group. Every dispatcher gets it.
lab-what-it-is-about = What the alert is about
lab-tree-on-the-line = Tree on the line
lab-raise-ad-hoc = Raise it
lab-raised-ad-hoc-alert = Raised an ad hoc alert
lab-cancel-ad-hoc = Cancel it
lab-cancelled-ad-hoc-alert = Cancelled its ad hoc alert
lab-short-data-message-sds = A short data message (SDS).
lab-sent-text-to-where = Sent a text to { $where }
lab-text-to-send = Text to send
lab-priority-of-text = Priority of the text
lab-send-text = Send the text
lab-reply = Reply
lab-answers-latest-text = To the latest text that it had from a dispatcher.
lab-words-of-reply = Words of the reply
lab-copy-all-out = Copy, all out
lab-send-reply = Send the reply
lab-replied = Replied
lab-whole-incident = A whole incident
lab-alert-plan-and-order = An alert, a plan that is replaced, and an order that needs replies. It takes under a minute.
lab-photo = Photo
lab-made-up-picture = A made-up picture, by file distribution (FD).
lab-priority-of-photo = Priority of the photo
lab-sent-photo-to-where = Sent a photo to { $where }
lab-send-photo = Send a photo
lab-status-and-position = Status and position
lab-shown-in-lists-and-on-map = Shown in the lists and on the map.
lab-sent-its-status-to-where = Sent its status to { $where }
lab-send-status = Send the status
lab-sent-its-position-to-where = Sent its position to { $where }
lab-send-its-position = Send its position
lab-run-short-of-capacity = Run short of capacity
lab-cut-it-off = Cut it off
lab-unit-link = The unit’s link
lab-offline-it-stays-signed-out = Offline, it stays signed out. A lost link comes back by itself.
lab-went-offline = Went offline
lab-came-online = Came online
lab-go-offline = Go offline
lab-come-online = Come online
lab-lost-its-link = Lost its link
lab-lose-its-link = Lose its link
lab-it-can-be-reached-off = It can be reached off-network too
lab-simulated-unit = Simulated unit
lab-no-simulated-units = No simulated units
lab-every-user-of-this-lab = Every user of this lab is a real one. Give some a “simulate” line in its network file.
lab-these-units-are-simulated = These units are simulated, and nobody is in danger. What they send reaches every desk on this lab as the real thing would, alarm sounds included.
lab-this-desk-link = This desk’s link
lab-lab-cuts-it-once = The lab cuts it once, and the desk reconnects.
lab-dropped = Dropped
lab-drop-this-desk-link = Drop this desk’s link
lab-this-desk-sign-in = This desk’s sign-in
lab-lab-withdraws = The lab withdraws it, and you must sign in again.
lab-revoked = Revoked
lab-revoke-sign-in = Revoke sign-in
lab-outage = An outage
lab-until-fault-is-switched-off = The link stays down until you switch the fault off.
lab-keep-this-desk-out = Keep this desk out
lab-off-network-alert = Off-network alert
lab-to-group-members-nearby = Straight to the group’s members who are nearby.
lab-raise-directly = Raise directly
lab-cancel-directly = Cancel directly
lab-network-makes-group = The network makes a group for this text.
lab-words-for-ad-hoc-group = Words for the ad hoc group
lab-who-can-bring-pump = Who can bring a pump?
lab-send-ad-hoc = Send ad hoc
lab-wrote-in-ad-hoc-group = Wrote in an ad hoc group
lab-place = Place
lab-latitude-and-longitude = Latitude and longitude, in degrees. It says so when it is next asked.
lab-where-it-goes = Where it goes
lab-move-there = Move there
lab-moved = Moved
