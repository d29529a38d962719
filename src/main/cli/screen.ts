import { tell } from './output.ts'

export function hasDisplay(platform = process.platform, env = process.env): boolean {
  if (platform === 'darwin' || platform === 'win32') return !env.SSH_CONNECTION
  return !!(env.DISPLAY || env.WAYLAND_DISPLAY)
}

/** Without a display, the system would start a text browser in this terminal. Windows Subsystem for Linux uses the host's. */
export async function openInBrowser(address: string): Promise<void> {
  if (!hasDisplay() && !process.env.WSL_DISTRO_NAME) return
  try {
    const { default: open } = await import('open')
    await open(address)
  } catch {
    tell('No browser could be started. Open the address yourself.')
  }
}
