/** A test's output with `###junit` lines of every kind, among noise. */
export const junitOutput = `noise
  ###junit testsuite time="2015-03-18T17:12:48.000" id="calc" text="Testing the "calculator" functions" host="sut" colour="red"
###junit testcase time="2015-03-18T17:12:48.686" text="addition"
Works! Got 8é.
####junit success time="2015-03-18T17:12:50.000"
+ echo '###junit failure'
###junit testcase text="arrays"
Ouch!
no newline###junit failure type="Segmentation failure"
###junit testcase id="only.id"
###junit skipped text="no GPU"
###junit testcase text="setup"
###junit error type="OSError" text="no disk"
###junit endsuite
`;
