import { type Archive, openArchive, type Part, tooLargeUnpacked } from "./archive.ts";
import { visitXml, type XmlVisitor } from "./xml.ts";

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  /** False for a sheet that is a chart or a dialog. */
  readonly hasCells: boolean;
  readonly part: Part | undefined;
}

export interface Workbook {
  readonly sheets: readonly Sheet[];
  readonly styles: Part | undefined;
  readonly sharedTexts: Part | undefined;
  /** Whether its dates are counted from 1904, and not from 1900. */
  readonly is1904: boolean;
}

/** How one part names another. */
interface Relationship {
  readonly id: string | undefined;
  /** The last word of its type, such as `worksheet`. */
  readonly type: string | undefined;
  readonly part: Part | undefined;
}

const LIST_BYTES = 1024 * 1024;

/** Gives nothing for an archive that holds no workbook. No sheet is unpacked yet. */
export async function openWorkbook(bytes: Uint8Array): Promise<Workbook | undefined> {
  const archive = await openArchive(bytes);
  const main = partOf(await relationshipsOf(archive, ""), "officeDocument");
  if (!main?.name.toLowerCase().endsWith(".xml")) return undefined;
  const related = await relationshipsOf(archive, main.name);
  const byId = new Map(related.map((one) => [one.id, one]));
  const sheets: Sheet[] = [];
  let is1904 = false;
  await visitList(main, {
    open(element, attributes, parent) {
      if (element === "workbookPr" && parent === "workbook") is1904 = isTrue(attributes.date1904);
      if (element !== "sheet" || parent !== "sheets") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      const { type = "worksheet", part } = byId.get(id) ?? {};
      const { name = "", state = "visible" } = attributes;
      sheets.push({ name, isHidden: state !== "visible", hasCells: type === "worksheet", part });
    },
  });
  if (sheets.length === 0) return undefined;
  return { sheets, is1904, styles: partOf(related, "styles"), sharedTexts: partOf(related, "sharedStrings") };
}

export const isTrue = (attribute: string | undefined): boolean => attribute === "1" || attribute === "true";

const partOf = (relationships: readonly Relationship[], wanted: string): Part | undefined =>
  relationships.find(({ type }) => type === wanted)?.part;

/** The empty path stands for the archive itself. */
async function relationshipsOf(archive: Archive, path: string): Promise<Relationship[]> {
  const list = archive(path.replace(/[^/\\]*$/, "_rels/$&.rels"));
  const found: Relationship[] = [];
  if (!list) return found;
  await visitList(list, {
    open(element, { Id: id, Type, Target = "", TargetMode }) {
      if (element !== "Relationship" || TargetMode === "External") return;
      const { pathname } = new URL(Target, new URL(path, "file:///"));
      const part = archive(pathname) ?? archive(decodeURIComponent(pathname));
      found.push({ id, type: Type?.split("/").at(-1), part });
    },
  });
  return found;
}

function visitList(part: Part, visitor: XmlVisitor): Promise<void> {
  if (part.size > LIST_BYTES) throw tooLargeUnpacked("A workbook's list of sheets", LIST_BYTES);
  return visitXml(part, visitor);
}
