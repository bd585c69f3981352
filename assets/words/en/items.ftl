items-live-transfer = Live transfer
items-inside-message = Inside the message
items-live-broadcast = Live broadcast
items-direct-off-network = Direct, off-network
items-from-server = from the server
items-by-live-transfer = by live transfer
items-in-message = in the message
items-by-broadcast = by broadcast
items-by-live-broadcast = by live broadcast
items-directly = directly
items-server-keeps-file = The server keeps the file, and each unit fetches it from there.
items-units-receive-file-while-you = Units receive the file while you are still sending it.
items-file-arrives-with-its-offer = The file arrives with its offer, so there is nothing to fetch.
items-network-sends-file-once = The network sends the file once, to all who listen in an area.
items-network-passes-live-transfer-on-once = The network passes a live transfer on once, to all who listen in an area.
items-file-goes-straight-to-those-nearby = The file goes straight to those nearby. They can fetch it only while this desk stays off-network.
items-unnamed-file = Unnamed file
items-chosen-members = Chosen members
items-to-names =
    { $also ->
        [yes] Also to { $names }
       *[no] To { $names }
    }
items-not-sent-to-names = Not sent to { $names }
items-version = v{ $version }
items-have-version =
    { $reached ->
        [one] { $reached } of { $expected } has v{ $version }
       *[other] { $reached } of { $expected } have v{ $version }
    }
items-has-only-version = Has only v{ $version }
items-replaced = Replaced
items-replaced-not-recalled = Replaced, not recalled
items-show-new-version = Show the new version
items-not-recalled =
    { $partly ->
        [yes] Only partly recalled: some units can still fetch it.
       *[no] Units can still fetch this old version.
    }
items-open-file = Open file
items-show-in-folder = Show in folder
items-save-copy = Save a copy
items-network-is-busy = The network is busy
items-network-withholds-permission-to-send = The network withholds permission to send
items-queued-by-network = Queued by the network
items-stored-by-network = Stored by the network
items-it-goes-on-when-there = It goes on when there is room
items-recipient-is-away = The recipient is away, or has not answered
items-trying-again-at-time = Trying again at { $time }
items-trying-again-shortly = Trying again shortly
items-as-alias = as { $alias }
items-off-network = Off-network, sender not authenticated
items-accept = Accept
items-send-now = Send now
items-do-not-send = Do not send
items-later = Later
items-show-less = Show less
items-show-all = Show all
items-sent-no-reports-asked-for = Sent, no reports asked for
items-sent-count-reports =
    { $count ->
        [one] Sent, { $count } report
       *[other] Sent, { $count } reports
    }
items-sent-no-report-yet = Sent, no report yet
items-preview-of-name = Preview of { $name }
items-done-of-total = { $done } of { $total }
items-rate-s = { $rate }/s
items-duration-left = { $duration } left
items-this-waited-over-five-minutes = This waited over five minutes and may be out of date.
items-this-was-held-while-desk = This was held while the desk was in the other mode.
items-send-it-anyway = Send it anyway?
items-held-partly-gone =
    { $offNetwork ->
        [yes] A part of it has gone, so it can be sent only off-network.
       *[no] A part of it has gone, so it can be sent only on the network.
    }
items-held-with-priority =
    { $offNetwork ->
        [yes] It has a priority, so it can be sent only off-network.
       *[no] It has a priority, so it can be sent only on the network.
    }
items-it-was-written-on-network = It was written on the network. Sent now, it goes off-network, only to those nearby.
items-it-was-written-off-network = It was written off-network. Sent now, it goes through the network.
items-waiting = waiting
items-recovered = Recovered
items-recovered-meaning = It was sent while this desk was away, and fetched later from the network’s message store.
