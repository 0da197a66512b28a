<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="ssis run etl/Main.dtsx" tests="6" failures="3" errors="0" skipped="2">
  <testsuite name="Main.dtsx" tests="5" failures="2" errors="0" skipped="2">
    <testcase classname="Main.dtsx" name="Check &lt;1&gt;">
      <skipped message="no script is run. Stand in for it with --settings &#39;{&#34;instead&#34;: {&#34;Check &lt;1&gt;&#34;: {}}}&#39;"></skipped>
      <system-out>  ? Check &lt;1&gt;  skipped&#xA;    no script is run. Stand in for it with --settings &#39;{&#34;instead&#34;: {&#34;Check &lt;1&gt;&#34;: {}}}&#39;&#xA;</system-out>
    </testcase>
    <testcase classname="Main.dtsx" name="Days\Files\Load">
      <failure message="Write, line 2: no">  ✗ Load  1 failed, 2 succeeded; 1,027 rows read, 1,003 to Write&#xA;    Warning: Read: a *column* is missing&#xA;  ! Read › Qty  22 rows redirected (conversion)&#xA;    it is no number. Correct the value&#xA;      b.csv:2   Qty = &#34;x|2&#34;&#xA;      b.csv:3   Qty = &#34;x|3&#34;&#xA;      b.csv:4   Qty = &#34;x|4&#34;&#xA;      b.csv:5   Qty = &#34;x|5&#34;&#xA;      b.csv:6   Qty = &#34;x|6&#34;&#xA;      b.csv:7   Qty = &#34;x|7&#34;&#xA;      b.csv:8   Qty = &#34;x|8&#34;&#xA;      b.csv:9   Qty = &#34;x|9&#34;&#xA;      b.csv:10  Qty = &#34;x|10&#34;&#xA;      b.csv:11  Qty = &#34;x|11&#34;&#xA;      b.csv:12  Qty = &#34;x|12&#34;&#xA;      b.csv:13  Qty = &#34;x|13&#34;&#xA;      b.csv:14  Qty = &#34;x|14&#34;&#xA;      b.csv:15  Qty = &#34;x|15&#34;&#xA;      b.csv:16  Qty = &#34;x|16&#34;&#xA;      b.csv:17  Qty = &#34;x|17&#34;&#xA;      b.csv:18  Qty = &#34;x|18&#34;&#xA;      b.csv:19  Qty = &#34;x|19&#34;&#xA;      b.csv:20  Qty = &#34;x|20&#34;&#xA;      b.csv:21  Qty = &#34;x|21&#34;&#xA;      … and 2 more&#xA;  ✗ Write  1 row would fail the flow (constraint)&#xA;    it breaks the constraint &#34;CK_a&#34;&#xA;      c.csv:2  Id = 1, Name = &#34;\x001B[2J\x202E&lt;b&gt;&#34;&#xA;  ✗ Write  1 row would fail the flow (constraint)&#xA;    it breaks the constraint &#34;CK_b&#34;&#xA;      c.csv:3  Id = 2.5, Name = NULL&#xA;</failure>
    </testcase>
    <testcase classname="Main.dtsx" name="Package.EventHandlers[OnError]\Tell">
      <system-out>  ✓ Tell&#xA;    Mail: Failed ↵ See www.example.com&#xA;</system-out>
    </testcase>
    <testcase classname="Main.dtsx" name="Call">
      <failure message="Child.dtsx: Divide by zero">  ✗ Call  failed&#xA;    Child.dtsx: Divide by zero&#xA;</failure>
    </testcase>
    <testcase classname="Main.dtsx" name="Never\Inner">
      <skipped message="not reached"></skipped>
      <system-out>  - Inner&#xA;</system-out>
    </testcase>
  </testsuite>
  <testsuite name="Child.dtsx" tests="1" failures="1" errors="0" skipped="0">
    <testcase classname="Child.dtsx" name="Log">
      <failure message="Divide by zero">  ✗ Log  failed&#xA;    Divide by zero&#xA;</failure>
    </testcase>
  </testsuite>
</testsuites>
