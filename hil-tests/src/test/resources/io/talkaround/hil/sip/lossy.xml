<?xml version="1.0" encoding="UTF-8"?>
<scenario name="A first hop that refuses one group, and loses a response and an ACK in the other's call">
  <recv request="REGISTER" optional="true" next="accept"/>
  <recv request="PUBLISH" optional="true" next="accept"/>
  <recv request="SUBSCRIBE" optional="true" next="accept"/>
  <recv request="INVITE">
    <action><ereg regexp="sip:rescue@" search_in="body" assign_to="barred"/></action>
  </recv>
  <nop test="barred" next="refuse"/>

  <!-- No response reaches the radio, so the INVITE has to come again. -->
  <recv request="INVITE">
    <action><ereg regexp="SIP.*" search_in="hdr" header="Via:" assign_to="via"/></action>
  </recv>
  <send><![CDATA[
      SIP/2.0 200 OK
      [last_Via:]
      [last_From:]
      [last_To:];tag=far
      [last_Call-ID:]
      [last_CSeq:]
      Contact: <sip:session@[local_ip]:[local_port]>
      Content-Type: application/sdp
      Content-Length: [len]

      v=0
      o=- 1 1 IN IP4 [local_ip]
      s=-
      c=IN IP4 [local_ip]
      t=0 0
      m=audio 40000 RTP/AVP 96
      a=rtpmap:96 AMR-WB/16000/1
      m=application 40002 udp MCPTT
  ]]></send>
  <recv request="ACK"/>
  <!-- As if the ACK had been lost. -->
  <send><![CDATA[
      SIP/2.0 200 OK
      Via: [$via]
      [last_From:]
      [last_To:]
      [last_Call-ID:]
      CSeq: 1 INVITE
      Contact: <sip:session@[local_ip]:[local_port]>
      Content-Type: application/sdp
      Content-Length: [len]

      v=0
      o=- 1 1 IN IP4 [local_ip]
      s=-
      c=IN IP4 [local_ip]
      t=0 0
      m=audio 40000 RTP/AVP 96
      a=rtpmap:96 AMR-WB/16000/1
      m=application 40002 udp MCPTT
  ]]></send>
  <recv request="ACK"><action><exec command="touch acknowledged-twice"/></action></recv>
  <recv request="BYE"><action><exec command="touch released"/></action></recv>
  <send><![CDATA[
      SIP/2.0 200 OK
      [last_Via:]
      [last_From:]
      [last_To:]
      [last_Call-ID:]
      [last_CSeq:]
      Content-Length: 0
  ]]></send>
  <nop next="end"/>

  <label id="refuse"/>
  <send><![CDATA[
      SIP/2.0 403 Forbidden
      [last_Via:]
      [last_From:]
      [last_To:];tag=far
      [last_Call-ID:]
      [last_CSeq:]
      Warning: 399 far "120 not affiliated"
      Content-Length: 0
  ]]></send>
  <recv request="ACK" next="end"/>

  <label id="accept"/>
  <send><![CDATA[
      SIP/2.0 200 OK
      [last_Via:]
      [last_From:]
      [last_To:];tag=far
      [last_Call-ID:]
      [last_CSeq:]
      Expires: 4294967295
      Content-Length: 0
  ]]></send>
  <label id="end"/>
</scenario>
