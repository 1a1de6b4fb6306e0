# The files are staged already, and go in as they are.
%global __os_install_post %{nil}
%global _binary_payload w6.gzdio

Name: burette
Version: %{burette_version}
Release: 1
Summary: Shell-level integration testing, in place of BeakerLib
# The licences of the packages inside are in their folders, and in dist/THIRD-PARTY.txt.
License: MIT AND Apache-2.0 AND BlueOak-1.0.0 AND ISC AND LGPL-3.0-only
BuildArch: noarch
AutoReqProv: no
Requires: bash >= 4.4, coreutils, diffutils, findutils, grep, gzip, sed, tar
Requires: nodejs(engine) >= 20.5, /usr/bin/node
Recommends: python3
Provides: beakerlib = 1.32
Obsoletes: beakerlib < 2

%description
A drop-in replacement for the BeakerLib bash library, with journal tooling
and a harness.

%install
mkdir -p "%{buildroot}"
cp -a "%{burette_stage}/usr" "%{buildroot}/"

%files
%defattr(-,root,root,-)
/usr/bin/*
/usr/share/beakerlib
/usr/share/burette
%doc /usr/share/doc/burette
%doc /usr/share/man/man7/burette.7.gz
