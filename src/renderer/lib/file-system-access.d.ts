/** The part of the File System Access API that only Chromium has, and that TypeScript therefore leaves out. */
interface FilePickerOptions {
  types?: { description: string; accept: Record<string, string[]> }[]
  suggestedName?: string
}

interface Window {
  showOpenFilePicker?: (options: FilePickerOptions) => Promise<FileSystemFileHandle[]>
  showSaveFilePicker?: (options: FilePickerOptions) => Promise<FileSystemFileHandle>
}

interface DataTransferItem {
  getAsFileSystemHandle?: () => Promise<FileSystemHandle | null>
}
