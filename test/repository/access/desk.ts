import { newKey, newTenant } from "../../support/client.ts";

/** Text that is in everything that Ann must not see. */
export const SECRET = "Secret";

/**
 * A tenant of the guarded app. Ann and Bob each own a project and a contact; Ann's project has one task that she may
 * see and one that she may not. `boss` sees everything.
 */
export async function openDesk(stack) {
  const boss = await newTenant(stack, "acme");
  const [ann, bob] = [await newKey(stack, boss, ["desk:admin"]), await newKey(stack, boss, ["desk:admin"])];
  const furnish = async (owner, name, budget) => {
    const contact = await owner.create("/desk/contacts", { name: `${name} contact` });
    const tasks = [{ name: `${name} task`, remarks: [{ name: `${name} remark` }] }];
    const fields = { name: `${name} project`, code: name, owner: owner.actor, budget, contactId: contact.id, tasks };
    const project = await owner.create("/desk/projects", fields);
    const invoice = await boss.create("/desk/invoices", { name: `Invoice ${budget}`, projectId: project.id });
    const [task] = project.tasks;
    return { contact: contact.id, project: project.id, task: task.id, remark: task.remarks[0].id, invoice: invoice.id };
  };
  const [own, bobs] = [await furnish(ann, "Open", 1), await furnish(bob, SECRET, 100)];
  const task = await boss.create(`/desk/projects/${own.project}/tasks`, {
    name: `${SECRET} plan`,
    confidential: true,
    remarks: [{ name: `${SECRET} aside` }],
  });
  return { boss, ann, bob, own, bobs, confidential: { task: task.id, remark: task.remarks[0].id } };
}
