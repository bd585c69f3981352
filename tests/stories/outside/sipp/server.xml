<?xml version="1.0" encoding="UTF-8"?>
<!-- An MCData server with the habits of one in public use. It answers 403 to whatever it would not act on. -->
<scenario name="server">
  <recv request="REGISTER" optional="true" next="register">
    <action>
      <ereg search_in="hdr" header="Contact:" regexp="\+g\.3gpp\.mcptt" assign_to="voice_tag"/>
      <ereg search_in="hdr" header="Contact:" regexp="@(127\.0\.0\.1:[0-9]+).*\+g\.3gpp\.mcdata\.sds;" assign_to="match,contact"/>
    </action>
  </recv>
  <recv request="PUBLISH" optional="true" next="publish">
    <action>
      <ereg search_in="body" regexp="mcdata-access-token[^>]*>.mcdataString>desk-token.*poc-settings" assign_to="token"/>
      <ereg search_in="body" regexp="[^:/]affiliation [^>]*group=.sip:north@mc\.example" assign_to="unprefixed"/>
    </action>
  </recv>
  <recv request="SUBSCRIBE" optional="true" next="subscribe">
    <action>
      <ereg search_in="hdr" header="Expires:" regexp="4294967295" check_it="true" assign_to="match"/>
      <ereg search_in="hdr" header="Contact:" regexp="sip:[^>]*" check_it="true" assign_to="target"/>
      <ereg search_in="hdr" header="From:" regexp=".*" check_it="true" assign_to="subscriber"/>
      <ereg search_in="body" regexp="urn:uuid:[0-9a-f-]+" check_it="true" assign_to="client"/>
    </action>
  </recv>
  <recv request="OPTIONS" optional="true" next="accept"/>
  <recv request="MESSAGE" next="message">
    <action>
      <ereg search_in="msg" regexp="\+g\.3gpp\.mcdata\.sds;require;explicit.*mcdata-info\+xml" assign_to="info"/>
      <ereg search_in="body" regexp="request-type>([a-z-]+)" assign_to="match,kind"/>
    </action>
  </recv>

  <label id="register"/>
  <nop next="store" test="voice_tag"/>
  <nop next="refuse"/>
  <label id="store"/>
  <nop next="accept"><action><log message="registered [$contact]"/></action></nop>

  <label id="publish"/>
  <nop next="accept" test="token"/>
  <nop next="affiliate" test="unprefixed"/>
  <nop next="refuse"/>
  <label id="affiliate"/>
  <nop next="accept"><action><log message="affiliated"/></action></nop>

  <label id="message"/>
  <nop next="relay" test="info"/>
  <nop next="refuse"/>
  <label id="relay"/>
  <nop next="accept"><action><log message="relayed([$kind])"/></action></nop>

  <label id="subscribe"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=server
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:mcdata@[local_ip]:[local_port]>
    Expires: 4294967295
    Content-Length: 0

  ]]></send>
  <send retrans="500"><![CDATA[
    NOTIFY [$target] SIP/2.0
    Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
    From: <sip:mcdata@mc.example>;tag=server
    To:[$subscriber]
    [last_Call-ID:]
    CSeq: 1 NOTIFY
    Max-Forwards: 70
    Event: presence
    Subscription-State: active;expires=4294967295
    Content-Type: application/pidf+xml
    Content-Length: [len]

    <presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:a="urn:3gpp:ns:mcdataPresInfo:1.0" entity="sip:desk@mc.example">
    <tuple id="[$client]"><status><a:affiliation group="sip:north@mc.example" status="affiliated"/></status></tuple>
    </presence>
  ]]></send>
  <recv response="200" next="end"/>

  <label id="refuse"/>
  <send next="end"><![CDATA[
    SIP/2.0 403 Forbidden
    [last_Via:]
    [last_From:]
    [last_To:];tag=server
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0

  ]]></send>

  <label id="accept"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=server
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0

  ]]></send>

  <label id="end"/>
  <nop/>
  <Reference variables="match"/>
</scenario>
