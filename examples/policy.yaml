---
!Policy
id: release
product_versions: [demo-*]
decision_contexts: [publish]
subject_type: koji_build
rules:
  - !PassingTestCaseRule { test_case_name: archive.gzip }
  - !PassingTestCaseRule { test_case_name: release_tarball }
