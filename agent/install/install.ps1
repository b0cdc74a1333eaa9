# Installs the Tillwire agent and starts its setup. Usage: install.ps1 RELAY_URL PAIRING_CODE [options of setup]
# It never calls `exit`, which would close the window that the line was pasted into.
param([string]$Relay, [string]$Code)

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
$byHand = 'Install Node.js from https://nodejs.org/en/download, open a new PowerShell window and paste the line again.'

function Find-Node {
  foreach ($node in @(Get-Command node.exe -All -ErrorAction SilentlyContinue | ForEach-Object Source) + "$env:ProgramFiles\nodejs\node.exe") {
    if ($node -and (Test-Path -LiteralPath $node) -and [version](& $node -p process.versions.node) -ge [version]'20.12') { return $node }
  }
}

function Install-Node {
  Write-Host 'Tillwire runs on a free program called Node.js (version 20.12 or later), which this computer lacks.'
  if (-not (Get-Command winget -ErrorAction SilentlyContinue)) { throw $byHand }
  if ((Read-Host 'Install it now? Press Enter for yes, or type n and Enter for no') -match '^n') { throw $byHand }
  winget install --exact --id OpenJS.NodeJS.LTS --source winget
  if (-not (Find-Node)) { throw $byHand }
}

# WebProxy ignores the user and password in its address.
function Get-Proxy {
  $proxy = New-Object Net.WebProxy($env:HTTPS_PROXY)
  if ($env:HTTPS_PROXY -match '^(?:\w+://)?([^:/]+):(.*)@') {
    $proxy.Credentials = New-Object Net.NetworkCredential([Uri]::UnescapeDataString($Matches[1]), [Uri]::UnescapeDataString($Matches[2]))
  }
  return $proxy
}

try {
  if (-not $Relay) { throw 'This needs the address of the relay and a pairing code. Copy the whole line from the dashboard.' }
  $Relay = $Relay.TrimEnd('/')
  # Anyone on the way could replace a program that comes over plain http.
  $localHost = 'localhost|\[::1\]|[a-z][a-z0-9-]*(\.(local|lan|internal|home\.arpa))?|((10|127)\.[0-9]+|192\.168|169\.254|172\.(1[6-9]|2[0-9]|3[01]))\.[0-9]+\.[0-9]+'
  if ($Relay -notmatch ('^(https://.+|http://(' + $localHost + ')(:[0-9]+)?(/.*)?)$')) {
    throw "The address of the relay must start with https:// unless the relay is on this network. It was: $Relay"
  }
  if (-not (Find-Node)) { Install-Node }
  $node = Find-Node

  $data = $env:TILLWIRE_DATA
  if (-not $data) { $data = Join-Path $env:LOCALAPPDATA 'Tillwire' }
  # .NET would read a relative path from another folder than PowerShell does.
  $data = (New-Item -ItemType Directory -Force -Path $data).FullName
  $agent = Join-Path $data 'tillwire-agent.mjs'
  $download = Join-Path $data 'download.mjs'

  Write-Host 'Downloading Tillwire...'
  $web = New-Object Net.WebClient
  if ($env:HTTPS_PROXY -and $Relay -match '^https') { $web.Proxy = Get-Proxy }
  try {
    $web.DownloadFile("$Relay/agent/tillwire-agent.mjs", $download)
    $expected = $web.DownloadString("$Relay/agent/tillwire-agent.mjs.sha256").Split(' ')[0]
  } catch {
    throw "Tillwire could not be downloaded from $Relay. Check that this computer is on the internet, then paste the line again. ($($_.Exception.GetBaseException().Message))"
  }
  if ((Get-FileHash -Algorithm SHA256 -LiteralPath $download).Hash -ne $expected) {
    Remove-Item -LiteralPath $download
    throw 'The download was damaged, so nothing was installed. Paste the line again.'
  }
  $null = & $node $download --version
  if ($LASTEXITCODE -ne 0) { throw 'The download does not start, so nothing was installed.' }
  Move-Item -Force -LiteralPath $download -Destination $agent
  & $node $agent setup --data $data $Relay $Code @args
} catch {
  Write-Host $_.Exception.Message -ForegroundColor Red
}
