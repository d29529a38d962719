import { tell } from './output.ts'

export function hasDisplay(platform = process.platform, env = process.env): boolean {
  if (platform === 'darwin' || platform === 'win32') return !env.SSH_CONNECTION
  return !!(env.DISPLAY || env.WAYLAND_DISPLAY)
}

export async function openInBrowser(address: string): Promise<void> {
  const { BROWSER, WSL_DISTRO_NAME } = process.env
  // Windows Subsystem for Linux needs no display of its own: it uses the host's browser.
  if (!hasDisplay() && !BROWSER && !WSL_DISTRO_NAME) return
  try {
    const { default: open } = await import('open')
    await open(address, BROWSER ? { app: { name: BROWSER } } : {})
  } catch {
    tell('No browser could be started. Open the address yourself.')
  }
}
