; The per-user Windows installer. bundle/windows.py defines the names in capitals.
Target ${TARGET}
RequestExecutionLevel user
ManifestDPIAware true
!if ${COMPRESSION} == "none"
  SetCompress off
!else
  SetCompressor /SOLID ${COMPRESSION}
  ; Large enough to see that the two programs hold the same modules.
  SetCompressorDictSize 32
!endif

!include LogicLib.nsh
!include MUI2.nsh
!include WinMessages.nsh

!define WINDOW "$INSTDIR\fertgui-window.exe"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\fertgui"
!define ENDING "Software\Classes\.fertproj"
!define TYPE "fertgui.project"

Name "fertgui ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\fertgui"
InstallDirRegKey HKCU "${LISTING}" InstallLocation

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows will not open a running program for writing. Going on would leave half of each version.
!macro RequireClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "fertgui is running. Save your work, close it, and try again." /SD IDCANCEL IDCANCEL`
      SetErrorLevel 2
      Abort "fertgui is running."
    ${EndIf}
  ${Loop}
!macroend

!macro AnnounceChanges
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

Section
  ; Only the earlier version's own uninstaller knows its files. _?= makes it run in place, so it can be waited for.
  ReadRegStr $1 HKCU "${LISTING}" InstallLocation
  ${If} $1 != ""
  ${AndIf} ${FileExists} "$1\uninstall.exe"
    !insertmacro RequireClosed "$1\fertgui-window.exe"
    !insertmacro RequireClosed "$1\fertgui.exe"
    ExecWait '"$1\uninstall.exe" /S _?=$1'
    Delete "$1\uninstall.exe"
    RMDir "$1"
  ${EndIf}

  ClearErrors
  SetOutPath "$INSTDIR"
  File /r "${FILES}"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  ${If} ${Errors}
    SetErrorLevel 2
    Abort "Some files could not be written to $INSTDIR."
  ${EndIf}
  ExecWait '"${WINDOW}" --add-to-path'

  ; The shortcut starts in this folder, so that the user's files are not saved among the program's.
  SetOutPath "$DOCUMENTS"
  CreateShortcut "$SMPROGRAMS\fertgui.lnk" "${WINDOW}"

  WriteRegStr HKCU "${ENDING}" "" "${TYPE}"
  WriteRegStr HKCU "Software\Classes\${TYPE}" "" "fertgui project"
  WriteRegStr HKCU "Software\Classes\${TYPE}\DefaultIcon" "" '"${WINDOW}",0'
  WriteRegStr HKCU "Software\Classes\${TYPE}\shell\open\command" "" '"${WINDOW}" "%1"'

  WriteRegStr HKCU "${LISTING}" DisplayName "fertgui"
  WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTING}" DisplayIcon "${WINDOW}"
  WriteRegStr HKCU "${LISTING}" Publisher "${PUBLISHER}"
  WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTING}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${LISTING}" NoModify 1
  WriteRegDWORD HKCU "${LISTING}" NoRepair 1
  !insertmacro AnnounceChanges
SectionEnd

Section Uninstall
  !insertmacro RequireClosed "${WINDOW}"
  !insertmacro RequireClosed "$INSTDIR\fertgui.exe"
  ExecWait '"${WINDOW}" --remove-from-path'
  !include "${REMOVAL}"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\fertgui.lnk"

  ; Another program may have taken the ending over since.
  ReadRegStr $0 HKCU "${ENDING}" ""
  ${If} $0 == "${TYPE}"
    DeleteRegValue HKCU "${ENDING}" ""
    DeleteRegKey /ifempty HKCU "${ENDING}"
  ${EndIf}
  DeleteRegKey HKCU "Software\Classes\${TYPE}"
  DeleteRegKey HKCU "${LISTING}"
  !insertmacro AnnounceChanges
SectionEnd
