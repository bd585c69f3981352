; Installs for every account. Neither it nor its uninstaller touches anyone's data.
;
;   /S             ask nothing
;   /STARTUP       start the console when anyone logs in
;   /PROFILE=FILE  make this the machine's profile
;   /D=FOLDER      install there; it must come last
;
; The exit status is 0, or 1 if the user backs out, or one of these.
!define RUNNING 3
!define NO_WEBVIEW2 4
!define NO_PROFILE 5

; Where NSIS can make a 64-bit installer, that also runs under a 64-bit Wine.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
  Target amd64-unicode
!else
  Unicode true
!endif
SetCompressor /SOLID lzma

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh

!define NAME "MCData Console"
!define WINDOWS "Software\Microsoft\Windows\CurrentVersion"
!define UNINSTALL "${WINDOWS}\Uninstall\mcdata-console"
!define NOTIFIER "Software\Classes\AppUserModelId\org.mcdata.console"

!macro Fail status sentence
  MessageBox MB_ICONSTOP "${sentence}" /SD IDOK
  SetErrorLevel ${status}
  Abort "${sentence}"
!macroend

; A running console is never ended from here: its desk would go deaf with nobody told.
!macro RefuseIfRunning program
  ${If} ${FileExists} "$INSTDIR\${program}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${program}" a
    ${If} ${Errors}
      !insertmacro Fail ${RUNNING} "${NAME} is running. Close it, then try again."
    ${EndIf}
    FileClose $0
  ${EndIf}
!macroend

!include webview2.nsh

Name "${NAME}"
OutFile "${OUTPUT}"
BrandingText "${NAME} ${VERSION}"
RequestExecutionLevel admin
ManifestDPIAware true
!ifdef SIGN
  !finalize '${SIGN} "%1"' = 0
  !uninstfinalize '${SIGN} "%1"' = 0
!endif

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_COMPONENTSPAGE_NODESC
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_UNCONFIRMPAGE_TEXT_TOP "The program will be removed. Messages, files, history and profiles stay."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${NAME}"
VIAddVersionKey FileDescription "${NAME} installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "The MCData Console developers. MIT or Apache-2.0."

Var MachineProfile

Section "${NAME}"
  SectionIn RO
  !insertmacro RefuseIfRunning mcdata-console.exe
  !insertmacro RefuseIfRunning mcdata.exe
  Call ProvideWebView2

  SetOutPath "$INSTDIR"
  File "${FILES}\*"
  File "/oname=icon.ico" "${ICON}"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "$INSTDIR\mcdata-console.exe"

  WriteRegStr HKLM "${NOTIFIER}" DisplayName "${NAME}"
  WriteRegStr HKLM "${NOTIFIER}" IconUri "$INSTDIR\icon.ico"
  WriteRegStr HKLM "${UNINSTALL}" DisplayName "${NAME}"
  WriteRegStr HKLM "${UNINSTALL}" DisplayVersion "${VERSION}"
  WriteRegStr HKLM "${UNINSTALL}" DisplayIcon "$INSTDIR\icon.ico"
  WriteRegStr HKLM "${UNINSTALL}" InstallLocation "$INSTDIR"
  WriteRegStr HKLM "${UNINSTALL}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKLM "${UNINSTALL}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKLM "${UNINSTALL}" NoModify 1
  WriteRegDWORD HKLM "${UNINSTALL}" NoRepair 1
  DeleteRegValue HKLM "${WINDOWS}\Run" mcdata-console

  ${If} $MachineProfile != ""
    CreateDirectory "$PROGRAMFILES64\${NAME}"
    ClearErrors
    CopyFiles /SILENT "$MachineProfile" "$PROGRAMFILES64\${NAME}\profile.toml"
    ${If} ${Errors}
      !insertmacro Fail ${NO_PROFILE} "The profile $MachineProfile could not be copied."
    ${EndIf}
  ${EndIf}
SectionEnd

Section /o "Start when anyone logs in" Startup
  WriteRegStr HKLM "${WINDOWS}\Run" mcdata-console '"$INSTDIR\mcdata-console.exe"'
SectionEnd

; An upgrade keeps the folder, and the choice of starting at login.
Function .onInit
  SetRegView 64
  SetShellVarContext all
  ${If} $INSTDIR == ""
    ReadRegStr $INSTDIR HKLM "${UNINSTALL}" InstallLocation
  ${EndIf}
  ${If} $INSTDIR == ""
    StrCpy $INSTDIR "$PROGRAMFILES64\${NAME}"
  ${EndIf}

  ReadRegStr $1 HKLM "${WINDOWS}\Run" mcdata-console
  ${GetParameters} $0
  ClearErrors
  ${GetOptions} $0 "/STARTUP" $2
  ${IfNot} ${Errors}
  ${OrIf} $1 != ""
    SectionSetFlags ${Startup} ${SF_SELECTED}
  ${EndIf}

  ${GetOptions} $0 "/PROFILE=" $MachineProfile
  ${If} $MachineProfile != ""
    ${IfNot} ${FileExists} "$MachineProfile"
      !insertmacro Fail ${NO_PROFILE} "There is no profile at $MachineProfile."
    ${EndIf}
    GetFullPathName $MachineProfile "$MachineProfile"
  ${EndIf}
FunctionEnd

; File by file, so that the machine's profile stays.
Section Uninstall
  SetRegView 64
  SetShellVarContext all
  !insertmacro RefuseIfRunning mcdata-console.exe
  !insertmacro RefuseIfRunning mcdata.exe
  Delete "$INSTDIR\mcdata-console.exe"
  Delete "$INSTDIR\mcdata.exe"
  Delete "$INSTDIR\WebView2Loader.dll"
  Delete "$INSTDIR\LICENSE-APACHE"
  Delete "$INSTDIR\LICENSE-MIT"
  Delete "$INSTDIR\THIRD-PARTY"
  Delete "$INSTDIR\icon.ico"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\${NAME}.lnk"
  DeleteRegValue HKLM "${WINDOWS}\Run" mcdata-console
  DeleteRegKey HKLM "${NOTIFIER}"
  DeleteRegKey HKLM "${UNINSTALL}"
SectionEnd
