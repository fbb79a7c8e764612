import type { Field } from "../model/outline.ts";
import type { ControlAttributes } from "../ui/labelled.tsx";

export interface ControlProps {
  tie: ControlAttributes;
  field: Field;
  text: string;
  onText(text: string): void;
}
