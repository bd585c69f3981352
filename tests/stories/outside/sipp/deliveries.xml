<?xml version="1.0" encoding="UTF-8"?>
<!-- What that server sends, from another port than the one on which it listens. -->
<scenario name="deliveries">
  <!-- Signalling: 01, the time 2026-01-01 00:00 UTC, conversation "conversation-001", message "message-00000001", and 81
       for a delivery report. Payload: 03, a count of 1, then 78, a length of 12, 01 for text, and the text. -->
  <send retrans="500"><![CDATA[
    MESSAGE sip:desk@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:mcdata@mc.example>;tag=server
    To: <sip:desk@mc.example>
    Call-ID: [call_id]
    CSeq: 1 MESSAGE
    Max-Forwards: 70
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcdata.sds
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcdata-info+xml

    <mcdatainfo xmlns="urn:3gpp:ns:mcdataInfo:1.0"><mcdata-Params>
    <request-type>group-sds</request-type>
    <mcdata-request-uri type="Normal"><mcdataURI>sip:desk@mc.example</mcdataURI></mcdata-request-uri>
    <mcdata-calling-user-id type="Normal"><mcdataURI>sip:e1@mc.example</mcdataURI></mcdata-calling-user-id>
    <mcdata-calling-group-id type="Normal"><mcdataURI>sip:north@mc.example</mcdataURI></mcdata-calling-group-id>
    </mcdata-Params></mcdatainfo>
    --part
    Content-Type: application/vnd.3gpp.mcdata-signalling

    \x01\x00\x69\x55\xb9\x00conversation-001message-00000001\x81
    --part
    Content-Type: application/vnd.3gpp.mcdata-payload

    \x03\x01\x78\x00\x0c\x01Road closed
    --part--
  ]]></send>
  <recv response="200"/>

  <!-- The same layout in base64, one-to-one: message "message-00000002", no report, and the text "Pont fermé". -->
  <send retrans="500"><![CDATA[
    MESSAGE sip:desk@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:mcdata@mc.example>;tag=server
    To: <sip:desk@mc.example>
    Call-ID: [call_id]
    CSeq: 2 MESSAGE
    Max-Forwards: 70
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcdata.sds
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcdata-info+xml

    <mcdatainfo xmlns="urn:3gpp:ns:mcdataInfo:1.0"><mcdata-Params>
    <request-type>one-to-one-sds</request-type>
    <mcdata-request-uri type="Normal"><mcdataURI>sip:desk@mc.example</mcdataURI></mcdata-request-uri>
    <mcdata-calling-user-id type="Normal"><mcdataURI>sip:e1@mc.example</mcdataURI></mcdata-calling-user-id>
    </mcdata-Params></mcdatainfo>
    --part
    Content-Type: application/vnd.3gpp.mcdata-signalling
    Content-Transfer-Encoding: base64

    AQBpVbkAY29udmVyc2F0aW9uLTAwMm1lc3NhZ2UtMDAwMDAwMDI=
    --part
    Content-Type: application/vnd.3gpp.mcdata-payload
    Content-Transfer-Encoding: base64

    AwF4AAwBUG9udCBmZXJtw6k=
    --part--
  ]]></send>
  <recv response="200"/>

  <!-- An alert at 48.8584 N, 2.2945 E. -->
  <send retrans="500"><![CDATA[
    MESSAGE sip:desk@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:mcdata@mc.example>;tag=server
    To: <sip:desk@mc.example>
    Call-ID: [call_id]
    CSeq: 3 MESSAGE
    Max-Forwards: 70
    P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcdata
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/vnd.3gpp.mcdata-info+xml

    <mcdatainfo xmlns="urn:3gpp:ns:mcdataInfo:1.0"><mcdata-Params>
    <mcdata-request-uri type="Normal"><mcdataURI>sip:desk@mc.example</mcdataURI></mcdata-request-uri>
    <mcdata-calling-user-id type="Normal"><mcdataURI>sip:e1@mc.example</mcdataURI></mcdata-calling-user-id>
    <mcdata-calling-group-id type="Normal"><mcdataURI>sip:north@mc.example</mcdataURI></mcdata-calling-group-id>
    <alert-ind type="Normal"><mcdataBoolean>true</mcdataBoolean></alert-ind>
    </mcdata-Params></mcdatainfo>
    --part
    Content-Type: application/vnd.3gpp.mcdata-location-info+xml

    <location-info xmlns="urn:3gpp:ns:mcdataLocationInfo:1.0"><Report ReportType="Emergency">
    <CurrentLocation><CurrentCoordinate>
    <longitude type="Normal"><threebytes>106931</threebytes></longitude>
    <latitude type="Normal"><threebytes>4553932</threebytes></latitude>
    </CurrentCoordinate></CurrentLocation>
    </Report></location-info>
    --part--
  ]]></send>
  <recv response="200"/>
</scenario>
