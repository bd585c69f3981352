trace-case-of-suite = Case of the suite
trace-not-this-desk-trace = Not this desk’s trace, but that of the case { $title }
trace-back-to-suite = Back to the suite
trace-show-live-trace = Show the live trace
trace-decoder = Decoder
trace-hex-base64-or-sip-message = Hex, base64 or a SIP message
trace-paste-hex-in-any-form = Paste hex in any form, base64 or a SIP message
trace-decode = Decode
trace-decoding = Decoding…
trace-decode-message-or-capture = Decode a message or a capture
trace-paste-mcdata-message-or-whole-sip = Paste an MCData message or a whole SIP message, or choose a pcap, pcapng or other file of up to 5 MB. Nothing is sent to the network.
trace-findings = Findings
trace-cut-off = Cut off
trace-capture-with-count-messages =
    { $count ->
        [one] A capture with { $count } message.
       *[other] A capture with { $count } messages.
    }
trace-no-messages-in-it = No messages in it
trace-capture-holds-no-sip = The capture holds no SIP, MSRP or HTTP in clear.
trace-no = No.
trace-protocol = Protocol
trace-lifelines = Lifelines
trace-carries = Carries
trace-ladder = Ladder
trace-from-to = { $from } to { $to }:
trace-trouble = Trouble
trace-height-of-ladder = Height of the ladder
trace-views-of-trace = Views of the trace
trace-state-of-trace = State of the trace
trace-not-updating = Not updating
trace-paused-still-recording = Paused, still recording
trace-count-messages =
    { $count ->
        [one] { $count } message
       *[other] { $count } messages
    }
trace-shown-of-count-messages =
    { $count ->
        [one] { $shown } of { $count } message
       *[other] { $shown } of { $count } messages
    }
trace-count-dropped = { $count } dropped
trace-keeps-latest-count-messages = Keeps the latest { $count } messages or 16 MiB
trace-tokens-and-passwords-are-masked = Tokens and passwords are masked
trace-for-wireshark-pcapng = For Wireshark (pcapng)
trace-search-trace = Search the trace
trace-search-or-exclude-options = Search, or exclude: -OPTIONS
trace-every-word-must-be-in-message = Every word must be in a message. One that starts with a hyphen must not.
trace-resume = Resume
trace-pause = Pause
trace-clear = Clear
trace-all-that-filters-let-through = All that the filters let through. What went by TLS is in clear.
trace-no-message-matches = No message matches
trace-every-word-must-be-in-message-and = Every word must be in a message, and one that starts with a hyphen must not.
trace-clear-filters = Clear the filters
trace-that-is-not-in-trace = That is not in the trace
trace-it-is-older-than-oldest = It is older than the oldest message kept, from before the last start or Clear, or not yet sent.
trace-show-whole-trace = Show the whole trace
trace-no-messages = No messages
trace-this-case-sent-nothing = This case sent nothing.
trace-nothing-on-wire-yet = Nothing on the wire yet
trace-resume-to-see-what-has = Resume to see what has been sent and received since the pause.
trace-sip-msrp-and-http-messages = SIP, MSRP and HTTP messages appear here as the console sends and receives them.
trace-file-cannot-be-read = the file cannot be read
trace-that-file-is-over-5-mb = That file is over 5 MB. “mcdata decode” reads a capture of any size.
trace-no-field-could-be-read = No field could be read.
trace-fields = Fields
trace-parts-of-name = Parts of { $name }
trace-no-message-came = No message came
trace-connection-failed = The connection failed.
trace-message-number = No. { $number }
trace-protocol-over-carrier = { $protocol } over { $carrier }
trace-count-octets =
    { $count ->
        [one] { $count } octet
       *[other] { $count } octets
    }
trace-copy-as-hex = Copy as hex
trace-close-message = Close the message
trace-remarks = Remarks
trace-broken-at-offset-0x-hex = Broken at offset { $offset } (0x{ $hex }):
trace-expected-found = expected { $expected }, found { $found }
trace-message = A message
