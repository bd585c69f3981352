# Runs the WebView2 installer that lies beside this script, or else the one at an address.
param([Parameter(Mandatory)] [string] $Address)
$ErrorActionPreference = 'Stop'

$installer = Join-Path $PSScriptRoot 'webview2.exe'
if (-not (Test-Path -LiteralPath $installer)) {
    Invoke-WebRequest -UseBasicParsing -Uri $Address -OutFile $installer
}
$signature = Get-AuthenticodeSignature -LiteralPath $installer
if ($signature.Status -ne 'Valid' -or $signature.SignerCertificate.Subject -notlike '*, O=Microsoft Corporation,*') {
    throw 'The WebView2 installer is not signed by Microsoft.'
}
(Start-Process -FilePath $installer -ArgumentList '/silent', '/install' -PassThru).WaitForExit()
