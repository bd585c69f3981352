# The files are ready as they are. rpmbuild adds the libraries that the programs link.
%global __os_install_post %{nil}
%global debug_package %{nil}
%global _build_id_links none
%global _binary_payload w6.xzdio
%global _rpmfilename %%{NAME}-%%{VERSION}-%%{RELEASE}.%%{ARCH}.rpm

Name: mcdata-console
Version: %{our_version}
Release: 1
Summary: Console for dispatchers on a mission critical data network
License: MIT OR Apache-2.0
Requires: ca-certificates
Recommends: libayatana-appindicator3.so.1()(64bit)
Recommends: xdg-utils

%description
Exchange messages and files with groups of field units on a 3GPP MCData
network, see who has downloaded what, and handle emergency alerts.
It has a window, a command line, and a simulated network to try them on.

%install
mkdir -p "%{buildroot}"
cp -a "%{staged}/." "%{buildroot}"

%files
%defattr(-,root,root)
%dir /etc/mcdata-console
/usr/bin/*
/usr/share/applications/*
/usr/share/bash-completion/completions/*
/usr/share/doc/mcdata-console
/usr/share/fish/vendor_completions.d/*
/usr/share/icons/hicolor/*/apps/*
/usr/share/man/man1/*
/usr/share/zsh/site-functions/*
