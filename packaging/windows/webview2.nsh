; The window needs Microsoft's WebView2 runtime, which Windows 11 has and Windows 10 may lack.

!define WEBVIEW2_KEY "Software\WOW6432Node\Microsoft\EdgeUpdate\Clients\{F3017226-FE2A-4295-8BDF-00C3A9A7E4C5}"
!define WEBVIEW2_OFFLINE "MicrosoftEdgeWebView2RuntimeInstallerX64.exe"
!define WEBVIEW2_URL "https://go.microsoft.com/fwlink/p/?LinkId=2124703"

; Leaves the version in $0, or nothing.
Function FindWebView2
  ReadRegStr $0 HKLM "${WEBVIEW2_KEY}" pv
  ${If} $0 == "0.0.0.0"
    StrCpy $0 ""
  ${EndIf}
FunctionEnd

; A control room may have no internet, so Microsoft's full installer is used if it lies beside this one.
; Either file is run with an administrator's rights, so only from a private copy that Microsoft has signed.
Function ProvideWebView2
  Call FindWebView2
  ${If} $0 != ""
    Return
  ${EndIf}

  DetailPrint "Installing Microsoft WebView2"
  InitPluginsDir
  SetOutPath "$PLUGINSDIR"
  File webview2.ps1
  ${If} ${FileExists} "$EXEDIR\${WEBVIEW2_OFFLINE}"
    CopyFiles /SILENT "$EXEDIR\${WEBVIEW2_OFFLINE}" "$PLUGINSDIR\webview2.exe"
  ${EndIf}
  nsExec::ExecToLog '"$SYSDIR\WindowsPowerShell\v1.0\powershell.exe" -NoProfile -NonInteractive \
    -ExecutionPolicy Bypass -File "$PLUGINSDIR\webview2.ps1" "${WEBVIEW2_URL}"'
  Pop $0

  Call FindWebView2
  ${If} $0 == ""
    !insertmacro Fail ${NO_WEBVIEW2} "Microsoft WebView2 is needed, and could not be installed. Connect to the \
      internet, or put ${WEBVIEW2_OFFLINE} beside this installer, then try again."
  ${EndIf}
FunctionEnd
