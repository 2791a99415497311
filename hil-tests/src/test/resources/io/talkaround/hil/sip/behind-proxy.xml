<?xml version="1.0" encoding="UTF-8"?>
<scenario name="A call, an upgrade by re-INVITE, and release from the far end">
  <recv request="INVITE" rrs="true">
    <action>
      <ereg regexp="session-type>prearranged" search_in="body" check_it="true" assign_to="seen"/>
      <ereg regexp="sip:.*" search_in="hdr" header="From:" check_it="true" assign_to="caller"/>
    </action>
  </recv>
  <send><![CDATA[
      SIP/2.0 200 OK
      [last_Via:]
      [last_From:]
      [last_To:];tag=far
      [last_Call-ID:]
      [last_CSeq:]
      [last_Record-Route:]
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
  <recv request="INVITE">
    <action><ereg regexp="mcpttp.8" search_in="hdr" header="Resource-Priority:" check_it="true" assign_to="seen"/></action>
  </recv>
  <send><![CDATA[
      SIP/2.0 200 OK
      [last_Via:]
      [last_From:]
      [last_To:]
      [last_Call-ID:]
      [last_CSeq:]
      Contact: <sip:session@[local_ip]:[local_port]>
      Content-Type: application/sdp
      Content-Length: [len]

      v=0
      o=- 1 2 IN IP4 [local_ip]
      s=-
      c=IN IP4 [local_ip]
      t=0 0
      m=audio 40000 RTP/AVP 96
      a=rtpmap:96 AMR-WB/16000/1
      m=application 40002 udp MCPTT
  ]]></send>
  <recv request="ACK"/>
  <send retrans="500"><![CDATA[
      BYE [next_url] SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      [routes]
      Max-Forwards: 70
      From: <sip:mcptt@example.org>;tag=far
      To: <[$caller]
      [last_Call-ID:]
      CSeq: 1 BYE
      Content-Length: 0
  ]]></send>
  <recv response="200"/>
  <Reference variables="seen"/>
</scenario>
