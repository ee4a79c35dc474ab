// With no validatorUrl, the viewer would send the spec's address to a public validator.
SwaggerUIBundle({ url: "/openapi.json", dom_id: "#viewer", deepLinking: true, validatorUrl: null });
